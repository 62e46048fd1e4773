import { createHash } from 'node:crypto';
import { constants } from 'node:fs';
import { open, type FileHandle } from 'node:fs/promises';
import { tileIdToZxy, type Entry } from 'pmtiles';
import type { MapFacts } from '../../shared/maps/map';
import { rangesOf, type Tile } from '../../shared/maps/tiles';
import type { Bounds } from '../../shared/notes/geography';
import { firstIdOf, ROOT_BYTES } from './pmtiles';
import { frameTiles, pack } from './pmtiles-index';

/** Three doubles: the tile's id plus one, so that zeros are no record, its offset and its length. */
const RECORD_BYTES = 24;
/** Only small tiles repeat: sea, forest, nothing. */
const REPEATING_BYTES = 2000;
const MAX_REMEMBERED = 10_000;

export interface NumberedTile {
  readonly id: number;
  readonly tile: Tile;
}

/** The tiles under some boxes in the order of their ids, from the first after `lastId`. */
export function* tilesInOrder(
  boxes: readonly Bounds[],
  zooms: readonly number[],
  lastId = -1,
): Generator<NumberedTile> {
  for (const zoom of zooms) {
    const ranges = rangesOf(boxes, zoom);
    // On the Hilbert curve, the children of the nth tile of a level are 4n to 4n + 3 of the next.
    const descend = function* (level: number, index: number): Generator<NumberedTile> {
      const side = 2 ** (zoom - level);
      if (firstIdOf(zoom) + (index + 1) * side ** 2 - 1 <= lastId) return;
      const id = firstIdOf(level) + index;
      const tile = tileIdToZxy(id);
      const [x, y] = [tile[1] * side, tile[2] * side];
      const isWanted = ranges.some(
        ({ left, top, right, bottom }) =>
          x <= right && x + side > left && y <= bottom && y + side > top,
      );
      if (!isWanted) return;
      if (level === zoom) yield { id, tile };
      else for (let child = 0; child < 4; child++) yield* descend(level + 1, index * 4 + child);
    };
    yield* descend(0, 0);
  }
}

async function writeAt(file: FileHandle, bytes: Buffer, position: number): Promise<void> {
  for (let done = 0; done < bytes.length;)
    done += (await file.write(bytes, done, bytes.length - done, position + done)).bytesWritten;
}

/**
 * Writes a PMTiles file from tiles in the order of their ids, over any number of sittings. Tiles go
 * straight to their final place, and a log beside the file lists those that are safely on disk.
 */
export class PmtilesWriter {
  /** Of tiles dealt with, the absent ones included. */
  count = 0;
  lastId = -1;
  bytes = 0;
  private readonly entries: Entry[] = [];
  private readonly repeating = new Map<string, number>();
  private unsaved = { tiles: [] as Uint8Array[], records: [] as Buffer[] };

  private constructor(
    private readonly data: FileHandle,
    private readonly log: FileHandle,
    private readonly facts: MapFacts,
  ) {}

  static async open(path: string, facts: MapFacts): Promise<PmtilesWriter> {
    const flags = constants.O_RDWR | constants.O_CREAT;
    const data = await open(path, flags);
    const log = await open(`${path}.log`, flags).catch(async (error: unknown) => {
      await data.close();
      throw error;
    });
    const writer = new PmtilesWriter(data, log, facts);
    await writer.recover().catch(async (error: unknown) => {
      await writer.close();
      throw error;
    });
    return writer;
  }

  get isEmpty(): boolean {
    return this.entries.length === 0;
  }

  async add(id: number, tile: Uint8Array | undefined): Promise<void> {
    const stored = tile && this.facts.format === 'vector' ? await pack(tile) : tile;
    let offset = this.bytes;
    if (stored && stored.length <= REPEATING_BYTES) {
      const hash = createHash('sha256').update(stored).digest('base64');
      offset = this.repeating.get(hash) ?? offset;
      if (this.repeating.size < MAX_REMEMBERED) this.repeating.set(hash, offset);
    }
    if (stored && offset === this.bytes) this.unsaved.tiles.push(stored);
    const record = Buffer.alloc(RECORD_BYTES);
    for (const [index, number] of [id + 1, offset, stored?.length ?? 0].entries())
      record.writeDoubleLE(number, index * 8);
    this.unsaved.records.push(record);
    this.note(id, offset, stored?.length ?? 0);
  }

  /** After a failure here, close the writer and open it again. */
  async save(): Promise<void> {
    const [tiles, records] = [
      Buffer.concat(this.unsaved.tiles),
      Buffer.concat(this.unsaved.records),
    ];
    this.unsaved = { tiles: [], records: [] };
    if (records.length === 0) return;
    await writeAt(this.data, tiles, ROOT_BYTES + this.bytes - tiles.length);
    await this.data.datasync();
    await writeAt(this.log, records, this.count * RECORD_BYTES - records.length);
  }

  async finish(): Promise<void> {
    await this.save();
    const { head, tail } = await frameTiles(this.entries, this.bytes, this.facts);
    await writeAt(this.data, tail, ROOT_BYTES + this.bytes);
    await writeAt(this.data, head, 0);
    await this.data.sync();
  }

  async close(): Promise<void> {
    await Promise.all([this.data.close(), this.log.close()]);
  }

  private note(tileId: number, offset: number, length: number): void {
    this.count++;
    this.lastId = tileId;
    if (length === 0) return;
    this.bytes = Math.max(this.bytes, offset + length);
    const last = this.entries.at(-1);
    if (last?.offset === offset && last.tileId + last.runLength === tileId) last.runLength++;
    else this.entries.push({ tileId, offset, length, runLength: 1 });
  }

  private async recover(): Promise<void> {
    const log = await this.log.readFile();
    const room = Math.max(0, (await this.data.stat()).size - ROOT_BYTES);
    for (let at = 0; at + RECORD_BYTES <= log.length; at += RECORD_BYTES) {
      const id = log.readDoubleLE(at) - 1;
      const [offset, length] = [log.readDoubleLE(at + 8), log.readDoubleLE(at + 16)];
      if (!(id > this.lastId && offset <= this.bytes && offset + length <= room)) break;
      this.note(id, offset, length);
    }
    await this.log.truncate(this.count * RECORD_BYTES);
    await this.data.truncate(ROOT_BYTES + this.bytes);
  }
}
