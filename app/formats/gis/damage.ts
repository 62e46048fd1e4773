import { FormatError } from '../error';
import { quote } from '../records/draft';
import { startOf, type FileSet } from './find';
import type { GisFile } from './folder';
import { DXF, MAPINFO_TAB, stemOf } from './kinds';

/** Files from an archive are held in memory. */
const MAX_UNPACKED = 1e9;
const HEADER_BYTES = 100;
const [NEWLINE, SPACE, QUOTE] = [10, 32, 34];

const shapeLength = (header: Buffer): number => header.readUInt32BE(24) * 2;

/** How long a file is by its own header. GDAL would read some short ones as far as they go. */
const STATED_LENGTHS: Partial<Record<string, (header: Buffer) => number>> = {
  shp: shapeLength,
  shx: shapeLength,
  dbf: (header) => header.readUInt16LE(8) + header.readUInt32LE(4) * header.readUInt16LE(10),
  gpkg(header): number {
    const isCountValid = header.readUInt32BE(24) === header.readUInt32BE(92);
    const pageSize = header.readUInt16BE(16);
    return isCountValid ? header.readUInt32BE(28) * (pageSize === 1 ? 65_536 : pageSize) : 0;
  },
};

const cutShort = ({ name }: GisFile): FormatError =>
  new FormatError(`${quote(name)} is cut short or damaged. Copy, download or export it again.`);

async function checkLength(file: GisFile, extension: string): Promise<void> {
  const stated = STATED_LENGTHS[extension];
  if (!stated || /\.(gz|bz2)$/i.test(file.name)) return;
  const header = Buffer.concat([await startOf(file, HEADER_BYTES)], HEADER_BYTES);
  if (file.size < Math.max(1, stated(header))) throw cutShort(file);
}

async function checkDrawing(file: GisFile): Promise<void> {
  if ((await startOf(file)).includes('AutoCAD Binary DXF'))
    throw new FormatError('The drawing is a binary DXF. Save it as an ASCII DXF.');
  let tail = Buffer.alloc(0);
  for await (const chunk of file.previewBytes())
    tail = Buffer.concat([tail, chunk]).subarray(-4096);
  if (!/\n\s*0\s+EOF/.test(tail.toString('latin1'))) throw cutShort(file);
}

async function checkTable({ name, files }: FileSet, header: GisFile): Promise<void> {
  const type = /^\s*type\s+"?(\w+)/im.exec((await startOf(header)).toString('latin1'))?.[1];
  if (!/^(native|linked|dbf)$/i.test(type ?? ''))
    throw new FormatError(
      `${quote(name)} only refers to a picture, a spreadsheet or other tables. In MapInfo, save a copy of it as a native table.`,
    );
  const needed = [/dbf/i.test(type ?? '') ? 'dbf' : 'dat'];
  if (files.has('map') || files.has('id')) needed.push('map', 'id');
  const missing = needed.find((extension) => !files.has(extension));
  if (missing)
    throw new FormatError(
      `${quote(`${stemOf(name)}.${missing}`)} is missing. Put all files of the table in one folder or zip archive.`,
    );
}

/** A MIF has no mark at its end, but its `.mid` has a row for each feature. */
export async function checkMifIsWhole({ files }: FileSet, features: number): Promise<void> {
  const [mif, mid] = [files.get('mif'), files.get('mid')];
  if (!mif || !mid) return;
  let [rows, isQuoted, isBlank] = [0, false, true];
  for await (const chunk of mid.previewBytes())
    for (const byte of chunk) {
      if (byte === QUOTE) isQuoted = !isQuoted;
      if (isBlank && byte > SPACE) rows++;
      isBlank = (byte === NEWLINE && !isQuoted) || (isBlank && byte <= SPACE);
    }
  if (rows > features) throw cutShort(mif);
}

/** Refuses what can be seen to be wrong before GDAL is loaded. */
export async function checkFiles(sets: readonly FileSet[]): Promise<void> {
  const held = sets.flatMap(({ files }) => [...files.values()]).filter(({ path }) => !path);
  if (held.reduce((sum, { size }) => sum + size, 0) > MAX_UNPACKED)
    throw new FormatError(
      'The layers in the archive come to more than 1 GB. Unpack it, and choose the file inside.',
    );
  for (const set of sets)
    for (const [extension, file] of set.files) {
      await checkLength(file, extension);
      if (extension === DXF.extension) await checkDrawing(file);
      if (extension === MAPINFO_TAB.extension) await checkTable(set, file);
    }
}
