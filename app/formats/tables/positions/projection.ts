import proj4 from 'proj4';
import definitions from 'proj4-list';
import { FormatError } from '../../error';
import { quote } from '../../records/draft';

/** Takes the easting first, whatever order the system's own definition has. */
export interface ToDegrees {
  (x: number, y: number): readonly [lon: number, lat: number];
  /** False for degrees on another datum. */
  readonly isProjected: boolean;
  /** What was done to the positions and how exactly, as a sentence for the report. */
  readonly finding: string;
  /** Whether the point is far outside the grid, but well inside with its numbers swapped. */
  looksSwapped(x: number, y: number): boolean;
}

export const SAVE_AS_WGS84 = 'Save the layer as WGS 84 (EPSG:4326), in QGIS for example.';

/** Degrees on datums that lie within about two metres of WGS 84. */
const GEOGRAPHIC = new Set([4326, 4979, 4258, 4937, 4269, 4283, 7844, 4167, 4171, 4674, 6318]);
const WEB_MERCATOR = new Set([3857, 3785, 900913, 102100, 102113]);

/** Newer than the list of definitions. A zone's EPSG code is its base plus its number. */
const UTM_FAMILIES = [
  { base: 7800, first: 46, last: 59, datum: '+ellps=GRS80 +south' }, // GDA2020
  { base: 7759, first: 32, last: 34, datum: '+ellps=GRS80' }, // RDN2008
];

/** NAD27 is defined by correction grids. This is its mean shift in the contiguous United States. */
const NAD27 = '+ellps=clrk66 +towgs84=-8,160,176';

const refusal = (message: string): FormatError => new FormatError(message, { need: 'crs' });

const isDefinition = (name: string): boolean => /^\+\w+=|^[A-Z_]+\s*\[/.test(name);

function codeOf(name: string): number {
  if (isDefinition(name)) return NaN;
  return Number(/(?:^|(?:EPSG|ESRI|SRID)(?:\b.*?[:/#= ])?)(\d+)$/i.exec(name.slice(0, 200))?.[1]);
}

function definitionOf(code: number): string | undefined {
  if (WEB_MERCATOR.has(code)) return 'EPSG:3857';
  const family = UTM_FAMILIES.find(
    ({ base, first, last }) => code >= base + first && code <= base + last,
  );
  if (family) return `+proj=utm +zone=${code - family.base} ${family.datum}`;
  return (definitions as Partial<Record<string, readonly string[]>>)[`EPSG:${code}`]?.[1];
}

/**
 * Takes an EPSG code (bare, as `EPSG:25833`, a URN or a URL), a PROJ string or WKT. Null means that
 * the numbers are degrees as they stand.
 */
export function projectionFor(given: string): ToDegrees | null {
  const name = given.trim();
  const code = codeOf(name);
  if (GEOGRAPHIC.has(code) || /(CRS:?84h?|^WGS ?84)$/i.test(name)) return null;
  const stated = isDefinition(name) ? name : definitionOf(code);
  const definition = stated?.replace(/\+datum=NAD27/i, NAD27) ?? '';
  const converter = converterFor(definition);
  if (!converter)
    throw refusal(
      `Cairn does not know the coordinate system ${quote(name)}. Name it by an EPSG code such as EPSG:25832, a PROJ string or WKT. ${SAVE_AS_WGS84}`,
    );
  const isProjected = !/\+proj=(longlat|latlong)|^GEO(GCS|GCRS|DCRS)/.test(definition);
  // South African grids count westwards and southwards.
  const followsAxes = definition.includes('+axis=wsu');
  const toDegrees = (x: number, y: number): readonly [number, number] => {
    if (!Number.isFinite(x + y)) return [NaN, NaN];
    // No UTM zone reaches this corner of its grid.
    if (definition.includes('+proj=utm') && Math.abs(x) <= 180 && Math.abs(y) <= 90)
      throw refusal(
        `The coordinate system is named as ${quote(name)}, but ${x}, ${y} looks like degrees. Correct or remove that name.`,
      );
    try {
      const [lon = NaN, lat = NaN] = converter.forward([x, y], followsAxes);
      return [lon, lat];
    } catch {
      return [NaN, NaN];
    }
  };
  const label = Number.isNaN(code) ? quote(name) : `EPSG:${code}`;
  return Object.assign(toDegrees, {
    isProjected,
    finding: `Positions were converted from ${label}.${datumCaveat(definition)}`,
    looksSwapped: swapTest(definition),
  });
}

function converterFor(definition: string): proj4.Converter | undefined {
  if (definition === '' || /\+proj=geocent|\+nadgrids=(?!@null)/.test(definition)) return undefined;
  try {
    return proj4(definition, 'EPSG:4326');
  } catch {
    return undefined;
  }
}

function datumCaveat(definition: string): string {
  if (definition.includes(NAD27))
    return ' The shift from NAD27 is approximate: about 10 metres in the contiguous United States, and more elsewhere.';
  if (/towgs84[=[][-0.,]*[1-9]/i.test(definition) || /\+datum=(?!WGS84|NAD83)/i.test(definition))
    return ' The shift from its datum is approximate, usually to ten metres or better.';
  if (/EPSG:3857|WGS[ _]?(19)?84|GRS[ _]?(19)?80|NAD83/i.test(definition)) return '';
  return ' Its definition states no shift from its datum, so they may be off by some hundred metres.';
}

function swapTest(definition: string): ToDegrees['looksSwapped'] {
  const kind = /\+proj=(utm|tmerc|somerc)\b/.exec(definition)?.[1];
  if (!kind || /\+units=(?!m\b)|\+to_meter|\+axis/.test(definition)) return () => false;
  const middle = kind === 'utm' ? 500_000 : Number(/\+x_0=(\S+)/.exec(definition)?.[1] ?? 0);
  const [inside, outside] = kind === 'somerc' ? [250_000, 300_000] : [400_000, 700_000];
  return (x, y) => Math.abs(x - middle) > outside && Math.abs(y - middle) < inside;
}
