import { STREET_ZOOM, type ListedMap, type MapFacts } from '../../shared/maps/map';
import { isWorldwide } from '../../shared/maps/tiles';
import { distanceBetween, type Bounds } from '../../shared/notes/geography';
import { fromDegrees } from '../../shared/notes/position';
import { formatCount } from '../../shared/notes/text';

/** Such as “31 × 26 km around 42.54° N, 1.60° E”. */
export function describeArea(bounds: Bounds): string {
  if (isWorldwide(bounds)) return 'The whole world';
  const [west, south, east, north] = bounds;
  const span = east - west + (west > east ? 360 : 0);
  const [lat, lon] = [(south + north) / 2, ((west + span / 2 + 180) % 360) - 180];
  const sides = [
    distanceBetween(fromDegrees(lat, 0), fromDegrees(lat, 1)) * span,
    distanceBetween(fromDegrees(south, 0), fromDegrees(north, 0)),
  ];
  const [unit, metres] = Math.max(...sides) < 1000 ? (['m', 1] as const) : (['km', 1000] as const);
  const size = sides.map((side) => formatCount(Number((side / metres).toPrecision(2)))).join(' × ');
  const angle = (degrees: number, plus: string, minus: string): string =>
    `${Math.abs(degrees).toFixed(2)}° ${degrees < 0 ? minus : plus}`;
  return `${size} ${unit} around ${angle(lat, 'N', 'S')}, ${angle(lon, 'E', 'W')}`;
}

export function warningOf(map: ListedMap): string | null {
  if (map.problem !== null) return map.problem;
  if (map.kind === 'online')
    return map.isUnencrypted ? 'Plain http: others can see where you look.' : null;
  return map.isDamaged ? 'Some of its tiles cannot be read. Copy or download it again.' : null;
}

export const describeTiles = ({ format, minZoom, maxZoom }: MapFacts): string =>
  `${format === 'vector' ? 'Vector' : 'Raster'}, zoom ${minZoom === maxZoom ? '' : `${minZoom}–`}${maxZoom}`;

/** Vector tiles hold at one level what images show two or three levels deeper. */
export function describeDetail({ format }: MapFacts, zoom: number): string {
  if (zoom >= (format === 'vector' ? 14 : 17)) return 'buildings';
  if (zoom >= (format === 'vector' ? STREET_ZOOM : 14)) return 'streets';
  return zoom >= 8 ? 'towns and main roads' : 'regions';
}
