import { FormatError } from '../error';
import { describe, toDegrees } from '../gdal/proj';
import { GdalError } from '../gdal/thread';
import type { LonLat } from './centre';
import { caveatFor } from './systems/accuracy';
import { isNear, pointsAcross, type Area } from './systems/area';
import { areaNamed, utmCode } from './systems/catalogue';
import { codeOf, isDefinition, isDegrees, nearWgs84 } from './systems/names';
import { findByName, searchSystems } from './systems/search';
import { quote } from './draft';

export { findDatum } from './systems/datums';

export interface CoordinateSystem {
  /** For messages, such as `EPSG:25832 (ETRS89 / UTM zone 32N)`. */
  readonly name: string;
  /** False for degrees on another datum. */
  readonly isProjected: boolean;
  /** A grid of one's own around 0, 0, where small numbers need not be degrees. */
  readonly isSiteGrid: boolean;
  /** For the report: what was converted from, and how exactly over the whole of its area. */
  readonly finding: string;
  /** The same for the places, in degrees, where the points fell. */
  findingFor(places: readonly LonLat[]): string;
  /** Takes the easting or longitude first, whatever the system's own order. NaN where it fails. */
  toDegrees(points: readonly LonLat[]): Promise<LonLat[]>;
  /** Whether these degrees lie in its area of use, with a generous margin, or it states none. */
  covers(point: LonLat): boolean;
}

const SAVE_AS_WGS84 = 'Save the layer as WGS 84 (EPSG:4326), in QGIS for example.';

const refusal = (message: string): FormatError => new FormatError(message, { need: 'crs' });

const systems = new Map<string, Promise<CoordinateSystem | null>>();

/**
 * Takes an EPSG or ESRI code (bare, as `EPSG:25833`, a URN or a URL), a PROJ string, WKT or an exact
 * name. Null means that the numbers are degrees as they stand, and is found without loading GDAL.
 */
export function coordinateSystem(name: string): Promise<CoordinateSystem | null> {
  let system = systems.get(name);
  if (!system) {
    systems.set(name, (system = resolve(name.trim())));
    system.catch((error: unknown) => {
      if (!(error instanceof FormatError && error.question.need)) systems.delete(name);
    });
  }
  return system;
}

async function resolve(name: string): Promise<CoordinateSystem | null> {
  if (isDegrees(name)) return null;
  const code = codeOf(name);
  if (code === undefined && !isDefinition(name)) {
    const entry = await findByName(name);
    if (entry) return coordinateSystem(entry.code);
    throw await unknown(name);
  }
  // Esri's own codes start above EPSG's, and files mix up the two prefixes.
  const definition =
    code === undefined ? eastingFirst(name) : `${code > 32_767 ? 'ESRI' : 'EPSG'}:${code}`;
  try {
    return await load(definition);
  } catch (error) {
    if (!(error instanceof GdalError)) throw error;
    throw error.reason === 'unknown' ? await unknown(name) : notOnTheMap(name);
  }
}

/** By Esri's names for the polar grids, PROJ would take EPSG's versions with the northing first. */
const eastingFirst = (wkt: string): string =>
  wkt.replace(/^PROJCS\["UPS_(North|South)"/, 'PROJCS["WGS_84_UPS_$1_E_N"');

async function unknown(name: string): Promise<FormatError> {
  const isName = !isDefinition(name) && codeOf(name) === undefined;
  const nearest = isName ? await searchSystems(name, 5) : [];
  const way =
    nearest.length > 0
      ? `Name it by its code. The nearest are ${nearest.map(({ code, name }) => `${code} (${name})`).join(', ')}.`
      : `Name it by an EPSG code such as EPSG:25832, a PROJ string or WKT. ${SAVE_AS_WGS84}`;
  return refusal(`Cairn does not know the coordinate system ${quote(name)}. ${way}`);
}

const notOnTheMap = (name: string): FormatError =>
  refusal(
    `Cairn cannot turn positions in ${quote(name)} into latitude and longitude. It is a local, vertical or geocentric system, or needs a correction grid that Cairn does not have. Name another. ${SAVE_AS_WGS84}`,
  );

async function load(definition: string): Promise<CoordinateSystem> {
  const wkt = await describe(definition);
  const [, kind, title = ''] =
    /^(?:BOUNDCRS\[SOURCECRS\[|COMPOUNDCRS\["[^"]*",)*(\w+)\["([^"]*)"/.exec(wkt) ?? [];
  const isProjected = kind === 'PROJCRS' || kind === 'DERIVEDPROJCRS';
  if (!isProjected && kind !== 'GEOGCRS') throw notOnTheMap(definition);
  if (/\+nadgrids=[^@]/.test(definition)) throw notOnTheMap(definition);
  const isUnnamed = /^(unknown|unnamed|)$/i.test(title);
  const area = areaIn(wkt) ?? (isUnnamed ? undefined : await areaNamed(title));
  const caveat = await caveatFor(wkt);
  const name = isDefinition(definition)
    ? nameOfDefinition(definition, isUnnamed ? undefined : title)
    : `${definition} (${title})`;
  const findingFor = (places: readonly LonLat[]): string =>
    `Positions were converted from ${name}. ${caveat(places)}`.trimEnd();
  return {
    name,
    isProjected,
    isSiteGrid: isProjected && !area && !/"[^"]*easting[^"]*",-?\d{4}/i.test(wkt),
    finding: findingFor(area ? pointsAcross(area) : []),
    findingFor,
    toDegrees: (points) => toDegrees(definition, points),
    covers: (point) => (area ? isNear(area, point) : !Number.isNaN(point[0] + point[1])),
  };
}

function nameOfDefinition(definition: string, title?: string): string {
  if (title !== undefined) return quote(title);
  return definition.startsWith('+') ? quote(definition) : 'a coordinate system without a name';
}

function areaIn(wkt: string): Area | undefined {
  const box = /BBOX\[([^\]]*)\]/.exec(wkt)?.[1];
  if (box === undefined) return undefined;
  const [south = -90, west = -180, north = 90, east = 180] = box.split(',').map(Number);
  return { west, south, east, north };
}

/** `datum` is a code that `findDatum` gave. */
export async function utmSystem(
  zone: number,
  isSouth: boolean,
  datum = 'EPSG:4326',
): Promise<CoordinateSystem> {
  if (!Number.isInteger(zone) || zone < 1 || zone > 60)
    throw refusal(`There is no UTM zone ${zone}. Name the coordinate system, such as EPSG:32632.`);
  const key = JSON.stringify([zone, isSouth, datum]);
  const system = await (systems.get(key) ??
    coordinateSystem(await utmDefinition(zone, isSouth, datum)));
  if (!system) throw notOnTheMap(datum);
  systems.set(key, Promise.resolve(system));
  return system;
}

/** EPSG has codes only for the zones in a datum's own country. */
async function utmDefinition(zone: number, isSouth: boolean, datum: string): Promise<string> {
  const onWgs84 = `EPSG:${(isSouth ? 32_700 : 32_600) + zone}`;
  const code = codeOf(datum);
  if (code === undefined) throw await unknown(datum);
  if (code === 4326) return onWgs84;
  const listed = await utmCode(zone, isSouth, code);
  if (listed !== undefined || nearWgs84(datum) !== undefined) return listed ?? onWgs84;
  const [geographic, projected] = [await describe(datum), await describe(onWgs84)];
  const [, name, base] = /^GEOGCRS\["([^"]*)",(.*?),CS\[/.exec(geographic) ?? [];
  const grid = /CONVERSION\[.*/.exec(projected)?.[0].replace(/,ID\["EPSG",\d+\]\]$/, ']');
  if (!base?.includes('PRIMEM["Greenwich"'))
    throw refusal(`UTM is not used on ${quote(name ?? datum)}. Name the coordinate system.`);
  const title = `${name ?? ''} / UTM zone ${zone}${isSouth ? 'S' : 'N'}`;
  return `PROJCRS["${title}",BASEGEOGCRS["${name ?? ''}",${base},ID["EPSG",${code}]],${grid ?? ''}`;
}

/** Too large to be a slip in degrees. */
export const looksProjected = (x: number, y: number): boolean =>
  Math.abs(x) > 1000 || Math.abs(y) > 1000;
