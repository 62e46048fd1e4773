import { z } from 'zod';

const MAX_FRAMES = 8;
const NAME = /^[A-Z][A-Za-z]{0,40}(Error|Exception)$|^Error$/;
const CODE = /^[A-Z][A-Z\d_]{1,60}$/;
const FRAME = /^([\w$.<>]{1,80} )?[\w.:-]{1,100}:\d+:\d+$/;

/** What the engine says of a bug, without the names and values around it. */
const STOCK_PHRASES = [
  'Cannot read properties of undefined',
  'Cannot read properties of null',
  'Cannot set properties of',
  'is not a function',
  'is not iterable',
  'is not defined',
  'is not valid JSON',
  'Maximum call stack size exceeded',
  'Invalid array length',
  'Invalid string length',
  'allocation failed',
  'Object has been destroyed',
  'Failed to fetch',
  'WebGL',
] as const;

/** An error as a log may hold it. Its message is left out, since any message can quote a note. */
export const traceSchema = z.strictObject({
  name: z.string().regex(NAME),
  code: z.string().regex(CODE).optional(),
  phrase: z.enum(STOCK_PHRASES).optional(),
  frames: z.array(z.string().regex(FRAME)).max(MAX_FRAMES),
});
export type Trace = z.infer<typeof traceSchema>;

/** The function and its place, without the folders, which may name the user. */
function frameOf(line: string): string {
  const place = /([\w.:-]+:\d+:\d+)\)?$/.exec(line.slice(-120))?.[1];
  const caller = /^ +at (?:async |new )?([\w$.<>]+) \(/.exec(line)?.[1];
  return place && /^ +at /.test(line) ? [caller, place].filter(Boolean).join(' ') : '';
}

export function traceOf(error: unknown): Trace {
  if (!(error instanceof Error)) return { name: 'UnknownError', frames: [] };
  const { name, message, stack = '' } = error;
  const codes = ['code' in error && error.code, /net::(ERR_\w+)/.exec(message)?.[1]];
  return {
    name:
      [name, error.constructor.name].findLast((one) => one !== 'Error' && NAME.test(one)) ??
      'Error',
    code: codes.find((code): code is string => typeof code === 'string' && CODE.test(code)),
    phrase: STOCK_PHRASES.find((phrase) => message.includes(phrase)),
    frames: stack
      .replace(message, '')
      .split('\n')
      .map(frameOf)
      .filter((frame) => FRAME.test(frame))
      .slice(0, MAX_FRAMES),
  };
}

export const formatTrace = ({ name, code, phrase, frames }: Trace): string =>
  [name, code, phrase && `(${phrase})`, frames.length > 0 && `at ${frames.join(' < ')}`]
    .filter(Boolean)
    .join(' ');
