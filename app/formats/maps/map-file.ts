import { open, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import type { MapFacts, Reach } from '../../shared/maps/map';
import type { Tile } from '../../shared/maps/tiles';
import type { Bounds } from '../../shared/notes/geography';
import { FormatError } from '../error';
import type { TileArchive } from './archive';
import { describeArchive } from './describe';
import { Mbtiles } from './mbtiles';
import { isPmtiles, Pmtiles, type ReadRange } from './pmtiles';
import { reachOf } from './reach';
import { forDrawing } from './tile-data';

export interface MapReader {
  describe(): Promise<MapFacts>;
  draw(tile: Tile, facts: MapFacts): Promise<Uint8Array | undefined>;
  reach(area: Bounds, facts: MapFacts): Promise<Reach | undefined>;
  close(): Promise<void>;
}

interface OpenArchive {
  readonly archive: TileArchive;
  close(): void | Promise<void>;
}

function notAMap(start: Buffer): FormatError {
  const text = start.toString('latin1');
  if (text === '') return new FormatError('The file is empty. Copy or download it again.');
  if (text.startsWith('PK') || start[0] === 0x1f)
    return new FormatError('The file is a compressed archive. Unpack it, and add the map inside.');
  if (/^\s*<|^version https:/.test(text))
    return new FormatError(
      'The file is a web page or a link, not the map itself. Download it again.',
    );
  return new FormatError('The file is not a map. Cairn reads PMTiles and MBTiles.');
}

/** Goes by the file's first bytes, not by its name. */
async function openArchive(path: string): Promise<OpenArchive> {
  const stats = await stat(path);
  if (!stats.isFile()) throw new FormatError('That is not an ordinary file. Choose a map file.');
  const file = await open(path);
  const readRange: ReadRange = async (offset, length) => {
    const { buffer, bytesRead } = await file.read(Buffer.alloc(length), 0, length, offset);
    return buffer.subarray(0, bytesRead);
  };
  let close: OpenArchive['close'] = () => file.close();
  try {
    const start = Buffer.from(await readRange(0, 100));
    if (isPmtiles(start)) return { archive: await Pmtiles.open(readRange, stats.size), close };
    if (!start.toString('latin1').startsWith('SQLite format 3')) throw notAMap(start);
    await file.close();
    const { SqliteFile } = await import('./sqlite-file');
    const database = new SqliteFile(path, start, stats.size);
    close = () => database.close();
    return { archive: new Mbtiles(database), close };
  } catch (error) {
    await close();
    throw error;
  }
}

/** Reads a map in place. It opens the file on first use, and again after a failure to. */
export function readMap(path: string): MapReader {
  let opening: Promise<OpenArchive> | undefined;
  const opened = async (): Promise<TileArchive> => {
    opening ??= openArchive(path).catch((error: unknown) => {
      opening = undefined;
      throw error;
    });
    return (await opening).archive;
  };
  return {
    describe: async () => describeArchive(await opened(), basename(path)),
    draw: async (tile, facts) => forDrawing(await (await opened()).read(tile), tile, facts),
    reach: async (area, facts) => reachOf(await opened(), facts, area),
    async close(): Promise<void> {
      const closing = opening;
      opening = undefined;
      await (await closing?.catch(() => undefined))?.close();
    },
  };
}
