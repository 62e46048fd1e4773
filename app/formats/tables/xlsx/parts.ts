import { posix } from 'node:path';
import { FormatError } from '../../error';
import type { Zip, ZipEntry } from '../../files/zip';
import { decodeText } from '../../text/decode';
import { parseXml, type Attributes } from '../../text/xml';

export interface PartHandler {
  /** Names come without their namespace prefix. */
  open(name: string, attributes: Attributes, parent: string | undefined): void;
  /** The content of `<t>` and `<v>`, without the readings that Japanese text carries. */
  text?(text: string): void;
  close?(name: string): void;
}

export const damagedWorkbook = (cause: string): FormatError =>
  new FormatError(`The workbook is damaged: ${cause}. Open it in a spreadsheet and save it again.`);

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

/** Yields after each chunk. */
export function parsePart(bytes: AsyncIterable<Buffer>, handler: PartHandler): AsyncIterable<void> {
  const path: string[] = [];
  return parseXml(decodeText(bytes), {
    open(name, attributes): void {
      const local = localName(name);
      handler.open(local, attributes, path.at(-1));
      path.push(local);
    },
    text(text): void {
      const name = path.at(-1);
      if (name === 'v' || (name === 't' && path.at(-2) !== 'rPh')) handler.text?.(text);
    },
    close(): void {
      const name = path.pop() ?? '';
      handler.close?.(name);
    },
    repair: () => undefined,
  });
}

async function readPart(entry: ZipEntry | undefined, handler: PartHandler): Promise<void> {
  if (!entry) return;
  const steps = parsePart(entry.previewBytes(), handler)[Symbol.asyncIterator]();
  while (!(await steps.next()).done);
}

/** Excel writes what XML cannot hold like `_x000D_`. */
export const unescapeText = (text: string): string =>
  text.replace(/_x([0-9a-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));

export interface SheetPart {
  readonly name: string;
  readonly isHidden: boolean;
  readonly entry: ZipEntry;
}

export interface Workbook {
  readonly sheets: readonly SheetPart[];
  readonly strings: readonly string[];
  /** The number format of each cell style. */
  readonly formats: readonly string[];
  readonly is1904: boolean;
}

export async function openWorkbook(zip: Zip, main: ZipEntry): Promise<Workbook> {
  const { dir, base } = posix.parse(main.name);
  const parts: { id?: string; kind?: string; entry?: ZipEntry }[] = [];
  await readPart(zip.entry(`${dir}/_rels/${base}.rels`), {
    open(_name, { Id: id, Type: type = '', Target: target = '' }): void {
      const path = target.startsWith('/') ? target : posix.join(dir, target);
      parts.push({ id, kind: type.split('/').at(-1), entry: zip.entry(path) });
    },
  });
  const sheets: SheetPart[] = [];
  let is1904 = false;
  await readPart(main, {
    open(element, attributes): void {
      if (element === 'workbookPr') is1904 ||= /^(1|true)$/.test(attributes.date1904 ?? '');
      if (element !== 'sheet') return;
      const id = Object.entries(attributes).find(([key]) => localName(key) === 'id')?.[1];
      const part = parts.find((one) => one.id === id);
      const name = unescapeText(attributes.name ?? '');
      if (!part?.entry) throw damagedWorkbook(`the sheet “${name}” is missing`);
      const isHidden = /hidden/i.test(attributes.state ?? '');
      if (part.kind === 'worksheet') sheets.push({ name, isHidden, entry: part.entry });
    },
  });
  const ofKind = (kind: string): ZipEntry | undefined =>
    parts.find((part) => part.kind === kind)?.entry ?? zip.entry(`${dir}/${kind}.xml`);
  const strings = await readStrings(ofKind('sharedStrings'));
  return { sheets, strings, formats: await readFormats(ofKind('styles')), is1904 };
}

async function readStrings(entry: ZipEntry | undefined): Promise<string[]> {
  const strings: string[] = [];
  let text = '';
  await readPart(entry, {
    open: () => undefined,
    text: (piece) => (text += piece),
    close(name): void {
      if (name !== 'si') return;
      strings.push(unescapeText(text));
      text = '';
    },
  });
  return strings;
}

/** Only what the format shows matters here, not how the user's country spells it. */
function builtInFormat(id: number): string {
  const within = (low: number, high: number): boolean => id >= low && id <= high;
  if (id === 22) return 'yyyy-mm-dd hh:mm';
  if (id === 46) return '[h]:mm:ss';
  if (within(18, 21) || within(32, 35) || within(45, 47)) return 'hh:mm:ss';
  if (within(14, 17) || within(27, 36) || within(50, 58)) return 'yyyy-mm-dd';
  return within(9, 10) ? '0%' : id === 2 ? '0.00' : 'General';
}

async function readFormats(entry: ZipEntry | undefined): Promise<string[]> {
  const custom = new Map<number, string | undefined>();
  const ids: number[] = [];
  await readPart(entry, {
    open(name, { numFmtId, formatCode }, parent): void {
      if (name === 'numFmt' && parent === 'numFmts') custom.set(Number(numFmtId), formatCode);
      if (name === 'xf' && parent === 'cellXfs') ids.push(Number(numFmtId ?? 0));
    },
  });
  return ids.map((id) => custom.get(id) ?? builtInFormat(id));
}
