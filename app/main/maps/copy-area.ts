import { join } from 'node:path';
import type { Pmtiles, Span } from '../../formats/maps/pmtiles';
import { PmtilesWriter, tilesInOrder } from '../../formats/maps/pmtiles-writer';
import { inBatches } from '../../shared/batches';
import { MAX_KEPT_TILES } from '../../shared/maps/map';
import {
  clip,
  countTiles,
  enclose,
  rangesOf,
  sampleOf,
  sizeOf,
  zoomsBetween,
  type Tile,
} from '../../shared/maps/tiles';
import type { Bounds } from '../../shared/notes/geography';
import { formatCount } from '../../shared/notes/text';
import { PlainError } from '../failure';
import type { Fetch } from '../network/patience';
import { isOsmUrl } from './addresses';
import type { AreaJob, Sitting } from './jobs';
import { abortable, fetchSourceTile, openRemotePmtiles } from './remote';
import { OsmRefusal } from './replies';

type Area = Pick<AreaJob, 'source' | 'bounds' | 'maxZoom'>;
type Contents = (Uint8Array | undefined)[];

/** As many requests at once as tile servers commonly allow. */
const AT_ONCE = 2;
const SAVED_TILES = 64;
/** Reading across a gap this small is cheaper than another request. */
const GAP_BYTES = 16_384;
const REQUEST_BYTES = 4 * 2 ** 20;

/** Throws for an area that cannot be kept. */
export function planArea({ source, bounds, maxZoom }: Area): {
  boxes: Bounds[];
  zooms: number[];
  total: number;
} {
  if (source.isOsm || isOsmUrl(source.url)) throw new OsmRefusal();
  const { facts } = source;
  const boxes = clip(bounds, facts.bounds);
  const deepest = Math.max(facts.minZoom, Math.min(maxZoom, facts.maxZoom));
  const total = countTiles(boxes, facts.minZoom, deepest);
  if (total === 0) throw new PlainError(`“${facts.name}” does not cover this area.`);
  if (total > MAX_KEPT_TILES)
    throw new PlainError(
      `That is ${formatCount(total)} tiles, and an area can have ${formatCount(MAX_KEPT_TILES)}. Choose a smaller area or less detail.`,
    );
  return { boxes, zooms: zoomsBetween(facts.minZoom, deepest), total };
}

/** In bytes: from the index of a PMTiles file, or from a dozen tiles of an XYZ source. */
export async function estimateArea(fetch: Fetch, area: Area): Promise<number> {
  const { boxes, zooms } = planArea(area);
  const { kind, url, facts } = area.source;
  const archive = kind === 'pmtiles' ? await openRemotePmtiles(fetch, url) : undefined;
  // Vector tiles are kept compressed, at about half their size.
  const share = !archive && facts.format === 'vector' ? 0.55 : 1;
  let [bytes, mean] = [0, 0];
  for (const [depth, zoom] of zooms.toReversed().entries())
    for (const range of rangesOf(boxes, zoom)) {
      const sample = archive
        ? sampleOf(range, 32)
        : depth < 3 || mean === 0
          ? sampleOf(range, 2)
          : [];
      let sum = 0;
      for (const tile of sample)
        sum +=
          (await (archive ? archive.locate(tile) : fetchSourceTile(fetch, area.source, tile)))
            ?.length ?? 0;
      if (sample.length > 0) mean = sum / sample.length;
      bytes += mean * sizeOf(range) * share;
    }
  return Math.round(bytes);
}

/** Neighbouring tiles lie together in the file, so few requests fetch many. */
async function readTogether(archive: Pmtiles, tiles: readonly Tile[]): Promise<Contents> {
  const spans: (Span | undefined)[] = [];
  for (const tile of tiles) spans.push(await archive.locate(tile));
  const groups: { start: number; end: number; spans: Span[] }[] = [];
  for (const span of spans
    .filter((each) => each !== undefined)
    .sort((a, b) => a.offset - b.offset)) {
    const [last, end] = [groups.at(-1), span.offset + span.length];
    if (last && span.offset - last.end <= GAP_BYTES && end - last.start <= REQUEST_BYTES) {
      last.end = Math.max(last.end, end);
      last.spans.push(span);
    } else groups.push({ start: span.offset, end, spans: [span] });
  }
  const contents = new Map<Span | undefined, Uint8Array | undefined>();
  for (const { start, end, spans: members } of groups) {
    const bytes = await archive.readRange(start, end - start);
    for (const span of members) {
      const from = span.offset - start;
      contents.set(span, await archive.unpack(bytes.subarray(from, from + span.length)));
    }
  }
  return spans.map((span) => contents.get(span));
}

/** Copies an area into a PMTiles file, and returns its path. */
export async function copyArea(copying: Fetch, job: AreaJob, sitting: Sitting): Promise<string> {
  const { boxes, zooms, total } = planArea(job);
  const { kind, url, facts } = job.source;
  const fetch = abortable(copying, sitting.signal);
  await sitting.needRoom(0);
  const archive = kind === 'pmtiles' ? await openRemotePmtiles(fetch, url) : undefined;
  const read = (tiles: Tile[]): Promise<Contents> =>
    archive
      ? readTogether(archive, tiles)
      : Promise.all(tiles.map((tile) => fetchSourceTile(fetch, job.source, tile)));

  const path = join(sitting.folder, 'area.pmtiles');
  const writer = await PmtilesWriter.open(path, {
    ...facts,
    name: job.name,
    bounds: enclose(boxes),
    maxZoom: Math.max(...zooms),
  });
  try {
    let saved = writer.count;
    const wanted = tilesInOrder(boxes, zooms, writer.lastId);
    for (const batch of inBatches(wanted, archive ? SAVED_TILES : AT_ONCE)) {
      const contents = await read(batch.map(({ tile }) => tile)).catch(async (error: unknown) => {
        await writer.save();
        throw error;
      });
      for (const [index, { id }] of batch.entries()) await writer.add(id, contents[index]);
      sitting.report(writer.count / total, writer.bytes);
      if (writer.count - saved < SAVED_TILES) continue;
      saved = writer.count;
      await writer.save();
      await sitting.needRoom(0);
      sitting.signal.throwIfAborted();
    }
    if (writer.isEmpty) throw new PlainError(`“${facts.name}” has no tiles in this area.`);
    await writer.finish();
    return path;
  } finally {
    await writer.close();
  }
}
