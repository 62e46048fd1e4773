import type { LayerSummary } from '../../shared/exchange/options';
import { formatCount } from '../../shared/notes/text';
import { FormatError } from '../error';
import type { GdalSession } from '../gdal/session';
import { quote } from '../records/draft';
import { axesNamedIn, isPositionName } from '../tables/positions/axis-names';
import type { OpenLayer } from './open';

export interface Candidate extends LayerSummary {
  readonly layer: OpenLayer;
}

const MAX_LISTED = 20;

/** A layer that states no kind of geometry is looked into, if anything depends on it. */
async function holdingOf(
  gdal: GdalSession,
  { geometryType, dataset, name }: OpenLayer,
  isAlone: boolean,
): Promise<LayerSummary['holds']> {
  if (geometryType === undefined) return 'rows';
  if (/point/i.test(geometryType)) return 'points';
  if (!geometryType.startsWith('Geometry')) return 'shapes';
  if (isAlone) return 'points';
  for await (const features of gdal.features(dataset, { layer: name }))
    if (features.some(({ geometry }) => geometry?.type.endsWith('Point'))) return 'points';
  return 'shapes';
}

/** The layers that have anything in them, those with points first. */
export async function candidatesAmong(
  gdal: GdalSession,
  layers: readonly OpenLayer[],
): Promise<Candidate[]> {
  const candidates: Candidate[] = [];
  for (const layer of layers) {
    const holds = await holdingOf(gdal, layer, layers.length === 1);
    candidates.push({ layer, name: layer.title, count: layer.featureCount, holds });
  }
  const order = ['points', 'shapes', 'rows'];
  return candidates.sort((a, b) => order.indexOf(a.holds) - order.indexOf(b.holds));
}

export function listLayers(layers: readonly LayerSummary[]): string {
  const listed = layers
    .slice(0, MAX_LISTED)
    .map(({ name, count }) => `“${name}” (${formatCount(count)})`);
  const more = layers.length - listed.length;
  return listed.join(', ') + (more > 0 ? ` and ${formatCount(more)} more` : '');
}

const mayHavePositions = ({ layer }: Candidate): boolean =>
  layer.fields.some(({ name }) => isPositionName(name)) ||
  new Set(layer.fields.flatMap(({ name }) => axesNamedIn(name).map(({ axis }) => axis))).size > 1;

/** The layer that the user names, or else the only one with points and all that have shapes. */
export function chooseLayers(all: readonly Candidate[], wanted: string | undefined): Candidate[] {
  if (wanted !== undefined) return [layerNamed(all, wanted)];
  const holding = (kind: LayerSummary['holds']): Candidate[] =>
    all.filter(({ holds, count }) => holds === kind && count !== 0);
  const [points, shapes, tables] = [holding('points'), holding('shapes'), holding('rows')];
  let main = points.length > 0 ? points : tables.filter(mayHavePositions);
  if (main.length + shapes.length === 0) main = tables;
  if (main.length > 1)
    throw new FormatError(
      `${main.length} layers ${points.length > 0 ? 'have points' : 'may have positions'}: ${listLayers(main)}. Choose one.`,
      { need: 'layer' },
    );
  if (main.length + shapes.length > 0) return [...main, ...shapes];
  throw new FormatError(
    all.length > 0
      ? 'The file has no features. Choose one with points in it.'
      : 'The file has no layer of features, though it may have a map or a picture. Choose one with points in it.',
  );
}

function layerNamed(all: readonly Candidate[], wanted: string): Candidate {
  const plain = (name: string): string => name.normalize().toLowerCase();
  const found = all.find(({ name }) => plain(name) === plain(wanted));
  if (found) return found;
  throw new FormatError(`There is no layer ${quote(wanted)}. Choose one of ${listLayers(all)}.`, {
    need: 'layer',
  });
}
