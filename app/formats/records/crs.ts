import proj4 from 'proj4';
import { FormatError } from '../error';
import { quote } from './draft';

export type ToDegrees = (x: number, y: number) => readonly [lon: number, lat: number];

export const SAVE_AS_WGS84 = 'Save the layer as WGS 84 (EPSG:4326), in QGIS for example.';

/** Degrees on datums that lie within about two metres of WGS 84. */
const GEOGRAPHIC = new Set([4326, 4979, 4258, 4269, 4283, 7844, 4167, 4171, 4674]);
const WEB_MERCATOR = new Set([3857, 3785, 900913, 102100, 102113]);

/** A zone's EPSG code is its base plus its number. */
const UTM_FAMILIES = [
  { base: 32600, first: 1, last: 60, datum: '+datum=WGS84' },
  { base: 32700, first: 1, last: 60, datum: '+datum=WGS84 +south' },
  { base: 25800, first: 28, last: 38, datum: '+ellps=GRS80' }, // ETRS89
  { base: 26900, first: 1, last: 23, datum: '+ellps=GRS80' }, // NAD83
  { base: 28300, first: 48, last: 58, datum: '+ellps=GRS80 +south' }, // GDA94
  { base: 7800, first: 46, last: 59, datum: '+ellps=GRS80 +south' }, // GDA2020
];

/** Takes names such as `EPSG:25833`, its URN or its URL. Null means that the numbers are degrees. */
export function projectionFor(name: string): ToDegrees | null {
  const code = Number(/(?:EPSG|ESRI)\b.*?[:/#](\d+)\s*$/i.exec(name.slice(0, 200))?.[1]);
  if (GEOGRAPHIC.has(code) || /(CRS:?84h?|^WGS ?84)$/i.test(name)) return null;
  const family = UTM_FAMILIES.find(
    ({ base, first, last }) => code >= base + first && code <= base + last,
  );
  if (!family && !WEB_MERCATOR.has(code))
    throw new FormatError(
      `The file uses the coordinate system ${quote(name)}, which Cairn does not know. ${SAVE_AS_WGS84}`,
    );
  const from = family ? `+proj=utm +zone=${code - family.base} ${family.datum}` : 'EPSG:3857';
  const converter = proj4(from, 'EPSG:4326');
  return (x, y) => {
    if (!Number.isFinite(x + y)) return [NaN, NaN];
    // No UTM zone reaches this corner of its grid.
    if (family && Math.abs(x) <= 180 && Math.abs(y) <= 90)
      throw new FormatError(
        `The file names the coordinate system ${quote(name)}, but ${x}, ${y} looks like degrees. Correct or remove that name.`,
      );
    const [lon = NaN, lat = NaN] = converter.forward([x, y]);
    return [lon, lat];
  };
}

/** Too large to be a slip in degrees. */
export const looksProjected = (x: number, y: number): boolean =>
  Math.abs(x) > 1000 || Math.abs(y) > 1000;
