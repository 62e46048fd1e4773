import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { FormatError } from '../error';
import type { Settings } from '../gdal/types';
import { quote } from '../records/draft';
import { rankCodePages } from '../tables/csv/code-pages';
import { startOf, type FileSet } from './find';
import type { GisFile } from './folder';
import { DXF, MAPINFO_MIF, MAPINFO_TAB, SHAPEFILE } from './kinds';

/**
 * How GDAL is to pass a file's text on. Where the encoding is in doubt it is told Latin-1, so that
 * each byte arrives as one character, for Cairn to decode.
 */
export interface StoredText {
  readonly isRaw: boolean;
  /** The encoding that the file names. */
  readonly stated?: string;
  readonly openOptions?: Settings;
  readonly config?: Settings;
  /** Given to GDAL in place of the set's main file. */
  readonly mainFile?: AsyncIterable<Buffer>;
}

/** What the user has said of the encoding, and how to tell them of a guess. */
export interface User {
  readonly encoding?: string;
  finding(sentence: string): void;
}

export type Decode = (text: string) => string;

const EVIDENCE_BYTES = 32_000;
const NAME_ENCODING = 'Name its encoding, such as windows-1252.';

/** By the language byte of a `.dbf`. Programs write those for Western pages whatever the text is. */
const DBASE_PAGES: Partial<Record<number, number>> = {
  ...{ 0x01: 437, 0x02: 850, 0x13: 932, 0x26: 866, 0x4d: 936, 0x4e: 949, 0x4f: 950, 0x50: 874 },
  ...{ 0x64: 852, 0x65: 866, 0x78: 950, 0x79: 949, 0x7a: 936, 0x7b: 932, 0x7c: 874, 0x7d: 1255 },
  ...{ 0x7e: 1256, 0xc8: 1250, 0xc9: 1251, 0xca: 1254, 0xcb: 1253, 0xcc: 1257 },
};

const MAPINFO_PAGES: Partial<Record<string, number>> = {
  ...{ latin1: 1252, latin2: 1250, cyrillic: 1251, greek: 1253, turkish: 1254, hebrew: 1255 },
  ...{ arabic: 1256, balticrim: 1257, vietnamese: 1258, thai: 874, japanese: 932, korean: 949 },
  ...{ simpchinese: 936, tradchinese: 950 },
};

/** Takes the spellings of a `.cpg`, of MapInfo and of a drawing: `88591`, `CodePage850`, `ANSI_1251`. */
function encodingNamed(given: string | number | undefined): string | undefined {
  const name = String(given ?? '')
    .toLowerCase()
    .replace(/[^a-z\d]/g, '');
  if (/^(utf8|65001)$/.test(name)) return 'utf-8';
  const part = /^(?:iso)?8859(\d+)$/.exec(name)?.[1];
  if (part) return part === '1' ? 'windows-1252' : encodingIfKnown(`iso-8859-${part}`);
  const page =
    MAPINFO_PAGES[name.replace(/^windows/, '')] ??
    /^(?:ansi|oem|dos|cp|codepage|windows)?(\d+)$/.exec(name)?.[1];
  if (page === undefined) return encodingIfKnown(name);
  return encodingIfKnown(`${Number(page) >= 1250 ? 'windows-' : 'cp'}${page}`);
}

const encodingIfKnown = (name: string): string | undefined =>
  iconv.encodingExists(name) ? name : undefined;

const headOf = async (file: GisFile | undefined): Promise<string> =>
  file ? (await startOf(file)).toString('latin1') : '';

export async function prepareText({ kind, files }: FileSet, user: User): Promise<StoredText> {
  const main = files.get(kind.extension);
  if (kind === SHAPEFILE) {
    const language = (await headOf(files.get('dbf'))).charCodeAt(29);
    const stated =
      encodingNamed(await headOf(files.get('cpg'))) ?? encodingNamed(DBASE_PAGES[language]);
    return { isRaw: true, stated, openOptions: { ENCODING: 'ISO-8859-1' } };
  }
  if (main && kind === DXF) {
    const stated = encodingNamed(/\$DWGCODEPAGE\s+3\s+(\S+)/.exec(await headOf(main))?.[1]);
    // GDAL resolves escapes such as \U+00DF, which could not be told from bytes afterwards.
    const decode = await findDecoder({ isRaw: true, stated }, () => linesOf(main), user);
    return { isRaw: false, config: { DXF_ENCODING: 'UTF-8' }, mainFile: recoded(main, decode) };
  }
  if (!main || (kind !== MAPINFO_TAB && kind !== MAPINFO_MIF)) return { isRaw: false };
  const stated = encodingNamed(/charset\s+"?([\w-]+)/i.exec(await headOf(main))?.[1]);
  return { isRaw: true, stated, mainFile: labelledLatin1(main) };
}

async function* linesOf(file: GisFile): AsyncGenerator<string[]> {
  let rest = '';
  for await (const chunk of file.previewBytes()) {
    const lines = (rest + chunk.toString('latin1')).split('\n');
    rest = lines.pop() ?? '';
    yield lines;
  }
  yield [rest];
}

async function* recoded(file: GisFile, decode: Decode): AsyncGenerator<Buffer> {
  for await (const lines of linesOf(file))
    yield Buffer.from(lines.map((line) => `${decode(line.replace(/^ï»¿/, ''))}\n`).join(''));
}

/** MapInfo's driver has no option for the encoding, and goes by the header alone. */
async function* labelledLatin1(file: GisFile): AsyncGenerator<Buffer> {
  let isFirst = true;
  for await (const chunk of file.previewBytes()) {
    if (!isFirst) yield chunk;
    else {
      const head = chunk.toString('latin1').replace(/^ï»¿/, '');
      const labelled = /^\s*!?charset\s/im.test(head)
        ? head.replace(/^(\s*!?charset\s+"?|\s*type\s.*charset\s+")[\w-]+/gim, '$1ISO8859_1')
        : head.replace(/^\s*version\s+\d+/i, '$&\nCharset "ISO8859_1"');
      yield Buffer.from(labelled, 'latin1');
    }
    isFirst = false;
  }
}

const NOT_ASCII = /[\x80-\xff]/;

/** A field of fixed width can end in the middle of a letter. */
function asUtf8(text: string): string | undefined {
  const whole = text.replace(/([\xc2-\xf4]|[\xe0-\xf4][\x80-\xbf]|[\xf0-\xf4][\x80-\xbf]{2})$/, '');
  const bytes = Buffer.from(whole, 'latin1');
  return isUtf8(bytes) ? bytes.toString() + (whole === text ? '' : '\ufffd') : undefined;
}

const ask = (message: string): FormatError =>
  new FormatError(`${message} ${NAME_ENCODING}`, { need: 'encoding' });

function decoderFor(encoding: string): Decode {
  if (!iconv.encodingExists(encoding)) throw ask(`Cairn knows no encoding ${quote(encoding)}.`);
  const decode = (text: string): string => {
    if (!/^utf-?8$/i.test(encoding)) return iconv.decode(Buffer.from(text, 'latin1'), encoding);
    const decoded = asUtf8(text);
    if (decoded === undefined) throw ask(`The text ${quote(text)} is not UTF-8.`);
    return decoded;
  };
  return (text) => (NOT_ASCII.test(text) ? decode(text) : text);
}

async function gatherEvidence(batches: AsyncIterable<readonly string[]>): Promise<string[]> {
  const evidence = new Set<string>();
  let size = 0;
  for await (const texts of batches) {
    for (const text of texts) {
      if (!NOT_ASCII.test(text) || evidence.has(text)) continue;
      evidence.add(text);
      size += text.length;
    }
    if (size > EVIDENCE_BYTES) break;
  }
  return [...evidence];
}

/** The user's word, else UTF-8 if the bytes are that, else the file's word, else what makes words. */
export async function findDecoder(
  { isRaw, stated }: StoredText,
  texts: () => AsyncIterable<readonly string[]>,
  user: User,
): Promise<Decode> {
  if (!isRaw) return (text) => text;
  if (user.encoding) return decoderFor(user.encoding);
  const evidence = await gatherEvidence(texts());
  if (evidence.length === 0) return decoderFor('utf-8');
  const fitsUtf8 = evidence.every((text) => asUtf8(text) !== undefined);
  if (fitsUtf8 && evidence.some((text) => isUtf8(Buffer.from(text, 'latin1'))))
    return decoderFor('utf-8');
  if (stated && (stated !== 'utf-8' || fitsUtf8)) return decoderFor(stated);
  const [best, rival] = rankCodePages(Buffer.from(evidence.join('\n'), 'latin1'));
  const cause = stated
    ? 'The file says that its text is UTF-8, but it is not'
    : 'The file does not name the encoding of its text';
  if (!best)
    throw ask(`${cause}, and no usual code page makes words of ${quote(evidence[0] ?? '')}.`);
  if (rival)
    throw ask(
      `${cause}. It could be ${quote(best.example)} in ${best.encoding} or ${quote(rival.example)} in ${rival.encoding}.`,
    );
  user.finding(`${cause}. It was read as ${best.encoding}: ${quote(best.example)}.`);
  return decoderFor(best.encoding);
}
