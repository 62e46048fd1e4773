import {
  Tokenizer,
  TokenizerError,
  TokenParser,
  TokenParserError,
  TokenType,
} from '@streamparser/json';
import { cutShort, FormatError } from '../error';
import { checkDepth, checkHeld, checkRun } from './limits';

const RECORD_SEPARATOR = '\x1e';
const TOKEN_WEIGHT = 10;

/** Python writes these for a missing number, though JSON has no such words. */
const NO_NUMBER = /([:,[])(\s{0,99})(NaN|-?Infinity)/g;
const MAY_BE_CUT = /[:,[]\s{0,99}[A-Za-z-]{0,9}$/;

/** A number as it was typed, so that `1.50` and a 20-digit id reach a tag unchanged. */
export class JsonNumber {
  constructor(readonly text: string) {}
}

export type Json = string | boolean | null | JsonNumber | Json[] | JsonObject;

export interface JsonObject {
  readonly [key: string]: Json | undefined;
}

export const isObject = (value: Json | undefined): value is JsonObject =>
  typeof value === 'object' &&
  value !== null &&
  !Array.isArray(value) &&
  !(value instanceof JsonNumber);

export const asObject = (value: Json | undefined): JsonObject => (isObject(value) ? value : {});

/** A string as it is, anything else as JSON; null counts as absent. */
export function asText(value: Json | undefined): string | undefined {
  if (value === null || value === undefined) return undefined;
  return typeof value === 'string' ? value : stringify(value);
}

function stringify(value: Json | undefined): string {
  if (value instanceof JsonNumber) return value.text;
  if (Array.isArray(value)) return `[${value.map(stringify).join(',')}]`;
  if (!isObject(value)) return JSON.stringify(value);
  const members = Object.keys(value).map((key) => `${stringify(key)}:${stringify(value[key])}`);
  return `{${members.join(',')}}`;
}

class VerbatimTokenizer extends Tokenizer {
  numberText = '';

  constructor() {
    super();
    // The library's own decoder drops U+FEFF inside strings, and it has no option for this.
    const strings = Reflect.get(this, 'bufferedString') as { decoder: unknown };
    strings.decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  }

  protected override parseNumber(text: string): number {
    this.numberText = text;
    return Number(text);
  }
}

export const EVERY_LIST = Symbol('every list');

export interface JsonHandler {
  /**
   * The root's member whose items are handed over one by one and not kept. With `EVERY_LIST`, the
   * objects and lists in each list that is in no other.
   */
  readonly list?: string | typeof EVERY_LIST;
  /** `path` is the keys that lead to the item's list. */
  item?(value: Json, line: number, path: readonly string[]): void;
  member?(key: string, value: Json): void;
  root?(value: Json, line: number): void;
  repair?(where: string, reason: string): void;
}

/** Reads one value after another, and yields after each chunk. A value's line is the one it starts on. */
export async function* parseJson(
  chunks: AsyncIterable<string>,
  handler: JsonHandler,
): AsyncGenerator<void> {
  const tokenizer = new VerbatimTokenizer();
  const parser = new TokenParser({ separator: '' });
  const open: { readonly line: number; keys?: Set<unknown> }[] = [];
  let line = 1;
  let startLine = 1;
  let run = 0;
  let held = 0;
  let tokens = 0;
  let ended = false;
  let previous: unknown;

  function checkKey(key: unknown): void {
    const container = open.at(-1);
    if (container?.keys?.has(key))
      handler.repair?.(
        `line ${line}`,
        `“${String(key).slice(0, 40)}” is given twice; only its last value was read.`,
      );
    if (container) (container.keys ??= new Set()).add(key);
  }

  tokenizer.onToken = ({ token, value }): void => {
    run = 0;
    checkHeld((held += TOKEN_WEIGHT + (typeof value === 'string' ? value.length : 0)), line);
    startLine = line;
    if (token === TokenType.LEFT_BRACE || token === TokenType.LEFT_BRACKET)
      checkDepth(open.push({ line }), line);
    else if (token === TokenType.RIGHT_BRACE || token === TokenType.RIGHT_BRACKET)
      startLine = open.pop()?.line ?? line;
    else if (token === TokenType.COLON) checkKey(previous);
    previous = value;
    tokens++;
    // The parser stores a token's value without looking at it.
    const kept: unknown = token === TokenType.NUMBER ? new JsonNumber(tokenizer.numberText) : value;
    parser.write({ token, value: kept as typeof value });
  };
  parser.onValue = ({ value, key, parent, stack }): void => {
    if (stack.length === 0) {
      held = 0;
      handler.root?.(value as Json, startLine);
    } else if (Array.isArray(parent) && isItem(value as Json, stack)) {
      parent.pop();
      held = 0;
      const path = stack.slice(1).map((level) => String(level.key));
      handler.item?.(value as Json, startLine, path);
    } else if (stack.length === 1) handler.member?.(String(key), value as Json);
  };

  const isItem = (value: Json, stack: readonly { key: unknown }[]): boolean =>
    handler.list === EVERY_LIST
      ? (isObject(value) || Array.isArray(value)) &&
        stack.every(({ key }) => typeof key !== 'number')
      : stack.length === 2 && stack[1]?.key === handler.list;

  /** The tokenizer counts no lines, so it is fed one at a time. */
  function feed(text: string): void {
    const bytes = Buffer.from(text);
    for (let start = 0; start < bytes.length;) {
      const next = bytes.indexOf(0x0a, start) + 1;
      tokenizer.write(bytes.subarray(start, next || bytes.length));
      if (next) line++;
      start = next || bytes.length;
    }
  }

  function feedLeniently(text: string): void {
    let at = 0;
    for (const found of text.matchAll(NO_NUMBER)) {
      const [match, mark = '', space = '', word = ''] = found;
      feed(text.slice(at, found.index));
      const before = tokens;
      feed(mark);
      // Inside a string, the mark makes no token.
      const isValue = tokens > before;
      feed(`${space}${isValue ? 'null' : word}`);
      if (isValue) handler.repair?.(`line ${line}`, `${word} is no number, and was left out.`);
      at = found.index + match.length;
    }
    feed(text.slice(at));
  }

  try {
    let carried = '';
    for await (const chunk of chunks) {
      checkRun((run += chunk.length), line);
      const text = carried + chunk.replaceAll(RECORD_SEPARATOR, ' ');
      carried = MAY_BE_CUT.exec(text.slice(-110))?.[0] ?? '';
      feedLeniently(text.slice(0, text.length - carried.length));
      yield;
    }
    feedLeniently(carried);
    ended = true;
    if (open.length > 0) throw cutShort(line);
    tokenizer.end();
  } catch (error) {
    if (!(error instanceof TokenizerError || error instanceof TokenParserError)) throw error;
    if (ended) throw cutShort(line);
    throw new FormatError(
      open.length === 0
        ? `More text follows the end of the JSON at line ${line}. Remove it, or put all features in one FeatureCollection.`
        : `The JSON is damaged at line ${line}. Look there for a stray or missing comma, quote or bracket, or export the file again.`,
    );
  }
}
