import { FormatError } from '../error';
import type { Source } from '../format';
import { Features } from '../geojson/features';
import { listOf } from '../geojson/geometry';
import { propertiesOf } from '../geojson/properties';
import { parseDecimal } from '../records/draft';
import type { Intake } from '../records/intake';
import { formatTime } from '../records/time';
import { asObject, asText, parseJson, type Json, type JsonObject } from '../text/json';

const WEB_MERCATOR = /^(102100|102113|900913)$/;
/** Codes from here on are Esri's own. */
const FIRST_ESRI_CODE = 32_768;
const LATEST_TIME = 253e12;

/** Feature sets as ArcGIS serves and exports them, alone or as the layers of a collection or web map. */
export async function* readEsri(source: Source, intake: Intake): AsyncGenerator<void> {
  const features = new Features(intake, source.options, undefined);
  const rootSet = new FeatureSet(await membersOf(source), intake);
  function addAllIn(parent: JsonObject, set: FeatureSet, layer?: string): void {
    for (const feature of listOf(parent.features ?? parent.results))
      features.add(set.toGeoJson(feature), undefined, layer);
    const children = [parent.layers, parent.operationalLayers].flatMap(listOf);
    for (const child of [...children, parent.featureCollection, parent.featureSet]) {
      if (!child) continue;
      const { layerDefinition, ...own } = asObject(child);
      const members = { ...asObject(layerDefinition), ...own };
      const name = layer ?? asText(members.title ?? members.name);
      addAllIn(members, new FeatureSet({ ...set.members, ...members }, intake), name);
    }
  }
  const steps = parseJson(source.text(), {
    list: 'features',
    item: (feature, line) => features.add(rootSet.toGeoJson(feature), line),
    root(value, line): void {
      if (Array.isArray(value)) addAllIn({ features: value }, rootSet);
      else if (asObject(value).geometry) features.add(rootSet.toGeoJson(value), line);
      else addAllIn(asObject(value), rootSet);
    },
    repair: (where, reason) => intake.repair(where, reason),
  });
  yield* features.follow(steps);
}

/** What applies to all features may follow them. */
async function membersOf(source: Source): Promise<JsonObject> {
  let members: JsonObject | undefined;
  const steps = parseJson(source.preview(), {
    list: 'features',
    root: (value) => (members ??= asObject(value)),
  });
  while (!members && !(await steps.next()).done);
  await steps.return(undefined);
  return members ?? {};
}

class FeatureSet {
  private readonly dateFields: string[];

  constructor(
    readonly members: JsonObject,
    intake: Intake,
  ) {
    this.dateFields = listOf(members.fields)
      .map(asObject)
      .flatMap(({ type, name }) => (type === 'esriFieldTypeDate' ? (asText(name) ?? []) : []));
    if (members.transform)
      throw new FormatError(
        'The coordinates are quantized, for drawing on a screen. Query the layer again without quantizationParameters.',
      );
    if (members.exceededTransferLimit === true)
      intake.finding('The server has more features than it put in this file.');
  }

  toGeoJson(feature: Json): JsonObject {
    const attributes = propertiesOf(asObject(feature));
    const geometry = asObject(asObject(feature).geometry);
    const properties = { ...attributes };
    for (const name of this.dateFields) {
      const time = parseDecimal(asText(attributes[name]));
      if (Math.abs(time) < LATEST_TIME) properties[name] = formatTime(time);
    }
    const globalId = Object.keys(attributes).find((name) => /^globalid$/i.test(name));
    return {
      id: globalId && attributes[globalId],
      properties,
      geometry: toGeometry(geometry),
      crs: crsOf(asObject(geometry.spatialReference ?? this.members.spatialReference)),
    };
  }
}

function crsOf({ wkid, latestWkid, wkt, wkt2 }: JsonObject): string | undefined {
  const code = asText(latestWkid ?? wkid)?.replace(/\.0+$/, '');
  if (!code) return asText(wkt ?? wkt2);
  if (WEB_MERCATOR.test(code)) return 'EPSG:3857';
  return `${Number(code) < FIRST_ESRI_CODE ? 'EPSG' : 'ESRI'}:${code}`;
}

function toGeometry({ x, y, z, points, paths, rings }: JsonObject): JsonObject | null {
  if (points)
    return {
      type: 'MultiPoint',
      coordinates: listOf(points).map((point) => listOf(point).slice(0, 2)),
    };
  if (paths) return { type: 'MultiLineString', coordinates: paths };
  if (rings) return { type: 'MultiPolygon', coordinates: polygonsOf(listOf(rings)) };
  return x && y ? { type: 'Point', coordinates: [x, y, z ?? null] } : null;
}

/** An outline runs clockwise, and its holes follow it. */
function polygonsOf(rings: readonly Json[]): Json[][] {
  const polygons: Json[][] = [];
  for (const ring of rings) {
    const corners = listOf(ring).map((corner) => listOf(corner).map((n) => Number(asText(n))));
    const turn = corners.reduce((sum, [x = 0, y = 0], index) => {
      const [lastX = x, lastY = y] = corners[index - 1] ?? [];
      return sum + (x - lastX) * (y + lastY);
    }, 0);
    if (turn >= 0 || polygons.length === 0) polygons.push([]);
    polygons.at(-1)?.push(ring);
  }
  return polygons;
}
