import { formatCount } from '../notes/text';
import type { Source } from './bridge';
import { roundMetres, type Accuracy } from './fix';

export function formatDistance(metres: number): string {
  if (metres < 999.5) return `${Math.round(metres)} m`;
  const km = metres / 1000;
  return `${km < 99.95 ? km.toFixed(1) : formatCount(Math.round(km))} km`;
}

const POINTS = ['N', 'NE', 'E', 'SE', 'S', 'SW', 'W', 'NW'];

/** Such as “NE 47°”. */
export const formatBearing = (degrees: number): string =>
  `${POINTS[Math.round(degrees / 45) % POINTS.length] ?? ''} ${Math.round(degrees) % 360}°`;

export const formatAccuracy = ({ metres, isEstimate }: Accuracy): string =>
  `${isEstimate ? '≈' : '±'}${metres < 1000 ? `${roundMetres(metres)} m` : formatDistance(metres)}`;

export function formatAge(seconds: number): string {
  if (seconds < 120) return `${seconds} s`;
  if (seconds < 7200) return `${Math.floor(seconds / 60)} min`;
  const hours = Math.floor(seconds / 3600);
  return hours < 48 ? `${hours} h` : `${Math.floor(hours / 24)} days`;
}

export function nameOfSource(source: Source): string {
  if (source.kind === 'replay') return `Replay of ${source.name}`;
  if (source.kind === 'serial') return `${source.path} at ${source.baudRate} baud`;
  return `${source.kind === 'gpsd' ? 'gpsd at ' : ''}${source.host}, port ${source.port}`;
}
