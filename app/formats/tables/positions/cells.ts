import { wktToGeoJSON } from 'betterknown';
import type { Geometry } from 'geojson';
import type { ImportOptions } from '../../../shared/exchange/options';
import { parseAngle, type Angle } from '../../../shared/notes/coordinates';
import type { LonLat, Shape } from '../../records/centre';
import { parseGridReference, type Zone } from './grid-references';
import { inEnglish, type Axis } from './sides';

/** What a row says about its place, before the order of the axes and the CRS are applied. */
export interface Spot {
  readonly first: number;
  readonly second: number;
  /** Where the notation tells it. Only letters cannot be overruled. */
  readonly firstAxis?: Axis;
  readonly isLettered?: boolean;
  readonly crs?: string;
  readonly zone?: Zone;
  /** The kind of grid reference that it was read from, in the plural. */
  readonly reference?: string;
  /** It is WKT or GeoJSON. */
  readonly isGeometry?: boolean;
  /** For a line or an area, of which `first` and `second` are a corner. */
  readonly shape?: Shape;
  /** The cell says more than a position, such as a height. */
  readonly hasMore?: boolean;
}

const DECIMAL = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?$/i;
const GROUPED = /^([+-]?[1-9]\d{0,2}([ .,'’])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?$/;
const MAX_LENGTH = 120;

/** Degrees in any spelling, or a distance on a grid. */
export function parseCoordinate(cell: string): Angle | null {
  if (cell.length > MAX_LENGTH) return null;
  if (DECIMAL.test(cell)) return { degrees: Number(cell.replace(',', '.')) };
  const text = cell
    .replace(/\s+/g, ' ')
    .replace(/^'|^="(.*)"$/, '$1')
    .replace(/^[−–-] ?/, '-')
    .replace(/^\(([\d.,]+)\)$|^([\d.,]+)-$/, '-$1$2')
    .replace(/(?<=\d{4}|\d{3}[.,]\d+) ?m$/, '');
  if (DECIMAL.test(text)) return { degrees: Number(text.replace(',', '.')) };
  const [, whole, , fraction = '0'] = GROUPED.exec(text) ?? [];
  if (whole) return { degrees: Number(`${whole.replace(/[^\d-]/g, '')}.${fraction}`) };
  // Charts and airfields write 46-30-43N. Without the letter, that would be a date.
  return parseAngle(/^[NSEW]|[NSEW]$/.test(text) ? text.replace(/(?<=\d)-(?=\d)/g, ' ') : text);
}

const MARK = /[°º'′"″]+|(?<=\d)[dms]$/g;

const angleOfPart = (cell: string): Angle | null => parseCoordinate(cell.replace(MARK, ' ').trim());

/** Degrees, minutes or seconds from a column of their own, with or without their mark. NaN if none. */
export const parsePart = (cell: string): number =>
  angleOfPart(inEnglish(cell, undefined))?.degrees ?? NaN;

/** Degrees, minutes and seconds as one cell. Any of them may carry the minus or the side. */
export function joinParts(cells: readonly string[], letterO: ImportOptions['letterO']): string {
  const parts = cells.map((cell) =>
    angleOfPart(inEnglish(cell.replace(MARK, ' '), letterO) || '0'),
  );
  const signed = parts.map((part) => part?.degrees ?? NaN);
  const [degrees = NaN, minutes = 0, seconds = 0] = signed.map(Math.abs);
  const isFractionTooEarly =
    (degrees % 1 > 0 && minutes + seconds > 0) || (minutes % 1 > 0 && seconds > 0);
  // Rounding leaves 60 seconds.
  if (isFractionTooEarly || !(minutes <= 60 && seconds <= 60)) return '';
  const size = (degrees + minutes / 60 + seconds / 3600).toFixed(9);
  const isNegative = signed.some((part) => part < 0 || Object.is(part, -0));
  const axis = parts.find((part) => part?.axis)?.axis;
  if (!axis) return isNegative ? `-${size}` : size;
  return `${size} ${{ lat: isNegative ? 'S' : 'N', lon: isNegative ? 'W' : 'E' }[axis]}`;
}

/** `515,638` is no fraction beside `5,370,830`. */
function besides(cell: string, other: string): string {
  const mark = /^-?[1-9]\d{0,2}([.,])\d{3}$/.exec(cell)?.[1];
  const isGrouped = mark && !DECIMAL.test(other) && GROUPED.exec(other)?.[2] === mark;
  return isGrouped ? cell.replace(mark, '') : cell;
}

/** From the cells of a longitude and a latitude column. Hemisphere letters outrank the headers. */
export function parseColumns(lonCell: string, latCell: string): Spot | null {
  const lon = parseCoordinate(besides(lonCell, latCell));
  const lat = parseCoordinate(besides(latCell, lonCell));
  if (!lon || !lat) return null;
  const isSwapped = lon.axis === 'lat' && lat.axis === 'lon';
  if (!isSwapped && (lon.axis === 'lat' || lat.axis === 'lon')) return null;
  const isLettered = lon.axis && lat.axis && true;
  return {
    first: lon.degrees,
    second: lat.degrees,
    firstAxis: isSwapped ? 'lat' : 'lon',
    isLettered,
  };
}

const WKT =
  /^(?:SRID=(\d+);\s*)?((?:MULTI)?(?:POINT|LINESTRING|POLYGON)|GEOMETRYCOLLECTION)\s*(?:ZM?|M)?\s*(\(.*\))$/is;
const GEO_URI = /^geo:(-?[\d.]+),(-?[\d.]+)([,;?].*)?$/i;
const NUMBER = String.raw`-?\d+(?:\.\d+)?(?:[eE]-?\d+)?`;
const GEOPOINT = new RegExp(`^(-?\\d+\\.\\d+) (${NUMBER}) ${NUMBER} ${NUMBER}$`);
const WITH_HEIGHT = new RegExp(`^(-?\\d+\\.\\d+)(?:, ?| )(-?\\d+\\.\\d+)(?:, ?| )${NUMBER}$`);

/** From a cell that holds a whole position. */
export function parseSpot(cell: string, letterO?: ImportOptions['letterO']): Spot | null {
  const [, srid, type, body] = WKT.exec(cell) ?? [];
  if (type && body) return parseWkt(type, body, srid);
  if (/^\{\s*"/.test(cell)) return fromGeometry(() => JSON.parse(cell) as Geometry);
  if (/^(-?\d+\.\d+ ){2}[^;]*;/.test(cell)) return parseTrace(cell);
  if (cell.length > MAX_LENGTH) return null;
  const [, lat, lon, more] = GEO_URI.exec(cell) ?? GEOPOINT.exec(cell) ?? [];
  if (lat && lon) {
    const [first, second] = [Number(lat), Number(lon)];
    // Android's `geo:0,0?q=…` is a search, not a place.
    if (Number.isNaN(first + second) || /^geo:0,0\?/i.test(cell)) return null;
    return { first, second, firstAxis: 'lat', hasMore: more !== undefined || cell.includes(' ') };
  }
  const text = cell.replace(/\s+/g, ' ').replace(/^[([] ?| ?[)\]]$/g, '');
  const reference = /[a-z]/i.test(text) && parseGridReference(text);
  if (reference) return reference;
  const [, first, second] = WITH_HEIGHT.exec(text) ?? [];
  return first
    ? { first: Number(first), second: Number(second), hasMore: true }
    : parsePair(inEnglish(text, letterO));
}

/** The clearest separator that gives a reading decides; among equals, two are one too many. */
function parsePair(text: string): Spot | null {
  // One number with a decimal comma, or two whole ones.
  if (DECIMAL.test(text)) return null;
  for (const separator of [/[;/|]|, /g, /,/g, / |(?<=[NSEW])|(?=[NSEW])/gi]) {
    const readings = new Map<string, Spot>();
    for (const { index, 0: gap } of text.matchAll(separator)) {
      const first = parseCoordinate(text.slice(0, index).trim());
      const second = first && parseCoordinate(text.slice(index + gap.length).trim());
      if (!first || !second || Boolean(first.axis) !== Boolean(second.axis)) continue;
      if (first.axis && first.axis === second.axis) continue;
      readings.set(`${first.degrees} ${second.degrees}`, {
        first: first.degrees,
        second: second.degrees,
        firstAxis: first.axis,
        isLettered: first.axis && true,
      });
    }
    const [spot, other] = readings.values();
    if (spot) return other ? null : spot;
  }
  return null;
}

function parseWkt(type: string, body: string, srid: string | undefined): Spot | null {
  // PostGIS leaves out the Z that announces a third number, so heights go before parsing.
  const spaced = body.replace(/\s+/g, ' ').replace(/ ?(ZM?|M) ?\(/gi, '(');
  const flat = spaced.replace(/([(,]) ?([^ (),]+ [^ (),]+)(?: [^ (),]+)* ?(?=[,)])/g, '$1$2');
  // The parser would read `8,5 52,1` or `8.5x` as far as it can.
  if (/[(,] ?[-+\d.]+ ?[,)]|\d[^\d\se.,)]/i.test(flat)) return null;
  const spot = fromGeometry(() => wktToGeoJSON(type + flat));
  const hasMore = /^\( ?\S+ \S+ [^ )]/.test(spaced);
  return spot && { ...spot, hasMore, crs: Number(srid) > 0 ? `EPSG:${Number(srid)}` : undefined };
}

/** ODK's geotrace and geoshape: points with semicolons between them. */
function parseTrace(cell: string): Spot | null {
  const points = cell.replace(/;$/, '').split(';');
  const path = points.map((point): LonLat => {
    const [lat = NaN, lon = NaN] = point.trim().split(' ').map(Number);
    return [lon, lat];
  });
  const [first = NaN, second = NaN] = path[0] ?? [];
  const isClosed = path.length > 3 && String(path[0]) === String(path.at(-1));
  const shape = isClosed ? { areas: [[path]] } : { lines: [path] };
  return Number.isNaN(first + second) ? null : { first, second, firstAxis: 'lon', shape };
}

function fromGeometry(parse: () => Geometry | null): Spot | null {
  try {
    const geometry = parse();
    if (!geometry) return null;
    const shape = shapeOf(geometry);
    const [first, second] =
      shape.points?.[0] ?? shape.lines?.[0]?.[0] ?? shape.areas?.[0]?.[0]?.[0] ?? [];
    if (first === undefined || second === undefined || Number.isNaN(first + second)) return null;
    const isPoint = shape.points?.length === 1 && !shape.lines?.length && !shape.areas?.length;
    return {
      first,
      second,
      firstAxis: 'lon',
      isGeometry: true,
      shape: isPoint ? undefined : shape,
    };
  } catch {
    return null;
  }
}

const toPath = (path: number[][]): LonLat[] => path.map(([x, y]) => [Number(x), Number(y)]);

function shapeOf(geometry: Geometry): Shape {
  switch (geometry.type) {
    case 'Point':
      return { points: toPath([geometry.coordinates]) };
    case 'MultiPoint':
      return { points: toPath(geometry.coordinates) };
    case 'LineString':
      return { lines: [toPath(geometry.coordinates)] };
    case 'MultiLineString':
      return { lines: geometry.coordinates.map(toPath) };
    case 'Polygon':
      return { areas: [geometry.coordinates.map(toPath)] };
    case 'MultiPolygon':
      return { areas: geometry.coordinates.map((rings) => rings.map(toPath)) };
    case 'GeometryCollection': {
      const parts = geometry.geometries.map(shapeOf);
      return {
        points: parts.flatMap((part) => part.points ?? []),
        lines: parts.flatMap((part) => part.lines ?? []),
        areas: parts.flatMap((part) => part.areas ?? []),
      };
    }
  }
}
