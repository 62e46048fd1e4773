import { isAscii, isUtf8, transcode } from 'node:buffer';
import iconv from 'iconv-lite';
import { cutShort, FormatError } from '../error';

type OnRepair = (where: string, reason: string) => void;

interface Decoder {
  write(bytes: Buffer): string;
  end(): string | undefined;
}

/** Byte order marks, longest first. Without one, wide text shows by where its zeros fall. */
const SIGNATURES: readonly (readonly [start: RegExp, encoding: string])[] = [
  [/^(fffe0000|(?!00)..000000(?!00)..000000)/, 'utf-32le'],
  [/^(0000feff|000000(?!00)..000000(?!00))/, 'utf-32be'],
  [/^(fffe|((?!00)..00){2})/, 'utf-16le'],
  [/^(feff|(00(?!00)..){2})/, 'utf-16be'],
  [/^efbbbf/, 'utf-8'],
];

const DECLARATION = /^\s*<\?xml[^>]*?\sencoding\s*=\s*["']([\w.:-]{1,40})["']/;
const NAME_ENCODING = 'Name its encoding, such as windows-1252, or save it as UTF-8.';

/** The encoding that a file's first bytes leave no doubt about. */
export function markedEncoding(start: Buffer): string | undefined {
  const hex = start.toString('hex', 0, 8);
  return SIGNATURES.find(([signature]) => signature.test(hex))?.[1];
}

export const isBinary = (start: Buffer): boolean =>
  !markedEncoding(start) && start.subarray(0, 1024).includes(0);

/** Never fails, and is right about ASCII. */
export const decodeRoughly = (start: Buffer): string =>
  isBinary(start) ? '' : iconv.decode(start, markedEncoding(start) ?? 'utf-8');

/** The one place where bytes become text. It refuses rather than guess at a code page. */
export async function* decodeText(
  chunks: AsyncIterable<Buffer>,
  encoding?: string,
  onRepair?: OnRepair,
): AsyncGenerator<string> {
  let decoder: Decoder | undefined;
  for await (const chunk of chunks) {
    const isFirst = !decoder;
    decoder ??= chooseDecoder(chunk, encoding, onRepair);
    const text = decoder.write(chunk);
    yield isFirst ? text.replace(/^\uFEFF+/, '') : text;
  }
  const rest = decoder?.end();
  if (rest) yield rest;
}

function chooseDecoder(head: Buffer, named?: string, onRepair?: OnRepair): Decoder {
  const known = markedEncoding(head) ?? named;
  if (known && /^utf-?8$/i.test(known)) return utf8Decoder();
  if (known && iconv.encodingExists(known)) return iconv.getDecoder(known);
  if (named)
    throw new FormatError(`Cairn knows no encoding “${named}”. ${NAME_ENCODING}`, {
      need: 'encoding',
    });
  const declared = DECLARATION.exec(head.toString('latin1', 0, 1024))?.[1];
  // A declaration that reads as single bytes is not in UTF-16, whatever it says.
  if (!declared || /^(utf|ucs|(us-)?ascii)/i.test(declared)) return utf8Decoder();
  return declaredDecoder(declared, onRepair);
}

function utf8Decoder(): Decoder {
  let carried: Buffer = Buffer.alloc(0);
  let line = 1;
  return {
    write(chunk: Buffer): string {
      const bytes = carried.length > 0 ? Buffer.concat([carried, chunk]) : chunk;
      const whole = wholeCharacters(bytes);
      carried = bytes.subarray(whole.length);
      if (!isUtf8(whole)) {
        const lines = whole.toString('latin1').split('\n');
        line += lines.findIndex((text) => !isUtf8(Buffer.from(text, 'latin1')));
        throw new FormatError(
          `The text at line ${line} is not UTF-8, and the file names no other encoding. ${NAME_ENCODING}`,
          { need: 'encoding' },
        );
      }
      // Several times faster than the engine's own decoding of UTF-8.
      const text = isAscii(whole)
        ? whole.toString('latin1')
        : transcode(whole, 'utf8', 'utf16le').toString('utf16le');
      line += countLineBreaks(text);
      return text;
    },
    end(): undefined {
      if (carried.length > 0) throw cutShort(line);
    },
  };
}

/** Editors save as UTF-8 and leave the declaration alone, so the first non-ASCII bytes decide. */
function declaredDecoder(name: string, onRepair?: OnRepair): Decoder {
  // Files labelled Latin-1 are written by Windows, which has € and curly quotes in its gaps.
  const encoding = /^(iso.?8859.?1|latin.?1)$/i.test(name) ? 'windows-1252' : name;
  if (!iconv.encodingExists(encoding) || iconv.decode(Buffer.from('<a>'), encoding) !== '<a>')
    throw new FormatError(`The file names the unknown encoding “${name}”. ${NAME_ENCODING}`, {
      need: 'encoding',
    });
  const legacy = iconv.getDecoder(encoding);
  const utf8 = utf8Decoder();
  let chosen: Decoder | undefined;
  return {
    write(chunk: Buffer): string {
      if (!chosen && !isAscii(chunk)) {
        const whole = wholeCharacters(chunk);
        chosen = isUtf8(whole) && !isAscii(whole) ? utf8 : legacy;
        if (chosen === utf8)
          onRepair?.('line 1', `The file says it is ${name} but is UTF-8, and was read as that.`);
      }
      return (chosen ?? utf8).write(chunk);
    },
    end: (): string | undefined => chosen?.end(),
  };
}

/** Leaves off a UTF-8 sequence that the next chunk has to complete. */
function wholeCharacters(bytes: Buffer): Buffer {
  for (let back = 1; back <= 3; back++) {
    const byte = bytes[bytes.length - back] ?? 0;
    if (byte < 0x80) break;
    const length = Math.clz32(~byte << 24);
    if (length > 1) return length > back ? bytes.subarray(0, -back) : bytes;
  }
  return bytes;
}

function countLineBreaks(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}

/** Whether a text has `sign`, which is at most 64 characters long. It stops reading once it knows. */
export async function mentions(chunks: AsyncIterable<string>, sign: RegExp): Promise<boolean> {
  let tail = '';
  for await (const chunk of chunks) {
    if (sign.test(tail + chunk)) return true;
    tail = chunk.slice(-64);
  }
  return false;
}
