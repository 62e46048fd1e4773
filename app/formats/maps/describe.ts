import { Parser } from 'htmlparser2';
import { z } from 'zod';
import { MAX_NAME_LENGTH, type MapFacts } from '../../shared/maps/map';
import {
  boxOf,
  enclose,
  intersect,
  rangeOf,
  type Tile,
  type TileRange,
} from '../../shared/maps/tiles';
import type { Bounds } from '../../shared/notes/geography';
import { cleanText, truncate } from '../../shared/notes/text';
import { FormatError } from '../error';
import type { Survey, TileArchive } from './archive';
import { formatOf, layersOf } from './tile-data';

const MAX_LAYERS = 100;
const MAX_ATTRIBUTION_LENGTH = 300;
/** What makers call every file, so that the file's own name says more. */
const STOCK_NAME =
  /^(my map|map|tiles|unnamed|untitled|shortbread.*|openmaptiles|protomaps basemap|tilemaker.*)?$|\.(mb|pm)tiles$|^[/\\]/i;

const layersSchema = z.array(z.object({ id: z.string() })).min(1);

/** The words of untrusted HTML, on one line. */
export function plainText(html: unknown, limit: number = MAX_ATTRIBUTION_LENGTH): string {
  if (typeof html !== 'string') return '';
  let [text, isCode] = ['', false];
  new Parser({
    onopentagname: (name) => {
      isCode = name === 'script' || name === 'style';
      if (['br', 'p', 'div', 'li'].includes(name)) text += ' ';
    },
    onclosetag: () => (isCode = false),
    ontext: (piece) => (text += isCode ? '' : piece),
  }).end(html);
  return truncate(cleanText(text.replace(/\s+/g, ' ').trim()), limit);
}

/**
 * The deepest level says where the map is. A shallower one widens that only if it has tiles well
 * beyond those above the detail, as a world map with one detailed town does.
 */
function extentOf(deepest: TileRange, levels: readonly TileRange[]): Bounds {
  return levels.reduceRight(
    (extent, level) => (runsBeyond(level, extent) ? enclose([extent, boxOf(level)]) : extent),
    boxOf(deepest),
  );
}

/** By more than the one tile that makers add as a margin. */
function runsBeyond(level: TileRange, box: Bounds): boolean {
  const { left, top, right, bottom } = rangeOf(box, level.zoom);
  return (
    Math.max(left - level.left, top - level.top, level.right - right, level.bottom - bottom) > 1
  );
}

/** The survey's examples, deepest first, and a trail from the last of them down to the last level. */
async function* examplesOf(archive: TileArchive, survey: Survey): AsyncGenerator<Uint8Array> {
  for (const tile of survey.examples.toReversed()) {
    const bytes = await archive.read(tile);
    if (bytes) yield bytes;
  }
  let parent = survey.examples.at(-1);
  while (parent && parent[0] < survey.maxZoom) {
    const [zoom, x, y] = parent;
    parent = undefined;
    for (const quarter of [0, 1, 2, 3]) {
      const child: Tile = [zoom + 1, x * 2 + (quarter % 2), y * 2 + (quarter >> 1)];
      const bytes = await archive.read(child);
      if (!bytes) continue;
      parent = child;
      yield bytes;
    }
  }
}

export async function describeArchive(archive: TileArchive, fileName: string): Promise<MapFacts> {
  const metadata = await archive.metadata();
  const survey = await archive.survey();
  const [shallowest, deepest] = [survey.levels[0], survey.levels.at(-1)];
  if (!shallowest || !deepest) throw new FormatError('The map holds no tiles. Make it again.');

  const declared = layersSchema.safeParse(metadata.vector_layers).data;
  const layers = new Set(declared?.map(({ id }) => id));
  let format: MapFacts['format'] | undefined;
  for await (const bytes of examplesOf(archive, survey)) {
    format ??= formatOf(bytes);
    if (format === 'vector') for (const { name } of layersOf(bytes)) layers.add(name);
    if (format && (declared || format !== 'vector')) break;
  }
  if (!format)
    throw new FormatError(
      'The map’s tiles are not PNG, JPEG, WebP, AVIF or MVT. Make it again in one of these.',
    );

  const extent = extentOf(deepest, survey.levels);
  // The header is more exact than whole tiles are, unless tiles were added since it was written.
  const { declaredBounds = extent } = archive;
  const stated = runsBeyond(deepest, declaredBounds) ? extent : declaredBounds;
  const title = plainText(metadata.name, MAX_NAME_LENGTH);
  return {
    name: STOCK_NAME.test(title)
      ? truncate(fileName.replace(/\.\w+$/, ''), MAX_NAME_LENGTH)
      : title,
    format,
    bounds: intersect(extent, stated) ?? extent,
    minZoom: shallowest.zoom,
    maxZoom: survey.maxZoom,
    attribution: plainText(metadata.attribution),
    layers: format === 'vector' ? [...layers].slice(0, MAX_LAYERS) : [],
  };
}
