import type { Position } from '../notes/position';
import { toTags, type Tag, type Tags } from '../notes/tags';

/** `error` is the metres that one unit of HDOP stands for. Satellites gave none of the last three. */
export const QUALITIES = {
  gps: { name: 'Standard', short: 'GPS', error: 5 },
  '2d': { name: '2D, from few satellites', short: '2D', error: 10 },
  dgps: { name: 'Differential', short: 'DGPS', error: 2 },
  'rtk-float': { name: 'RTK float', short: 'Float', error: 0.5 },
  rtk: { name: 'RTK fixed', short: 'RTK', error: 0.03 },
  'dead-reckoning': { name: 'Dead reckoning', short: 'Reckoned', error: null },
  manual: { name: 'Entered by hand', short: 'Manual', error: null },
  simulated: { name: 'Simulated', short: 'Simulated', error: null },
} as const;
export type Quality = keyof typeof QUALITIES;

export const isMeasured = (quality: Quality): boolean => QUALITIES[quality].error !== null;

/** In seconds. */
export const MAX_FRESH_AGE = 5;

export interface Accuracy {
  readonly metres: number;
  /** Worked out from HDOP, because the receiver gave no error of its own. */
  readonly isEstimate: boolean;
}

export interface Fix {
  readonly position: Position;
  readonly quality: Quality;
  /** By the receiver's clock, in milliseconds since 1970. */
  readonly at?: number;
  readonly accuracy?: Accuracy;
  /** Metres above sea level. */
  readonly altitude?: number;
  /** Metres a second. */
  readonly speed?: number;
  /** The course, in degrees from true north. Only while moving. */
  readonly heading?: number;
}

/** What a receiver says about one moment. It may say more about it later. */
export interface Report {
  /** Milliseconds since midnight UTC; a negative serial number if the receiver gives no time. */
  readonly moment: number;
  readonly fix: Fix | null;
  readonly satellites?: number;
}

interface Readings extends Omit<Fix, 'accuracy'> {
  readonly error?: number;
  readonly hdop?: number;
}

/** Below this speed, the course is noise. */
const MOVING = 0.5;
/** Receivers write 0, or 99 and more, for an HDOP that they do not know. */
const MAX_HDOP = 99;

export function toFix({ error, hdop, heading, ...fix }: Readings): Fix {
  const perHdop = QUALITIES[fix.quality].error;
  let accuracy: Accuracy | undefined;
  if (error && error > 0) accuracy = { metres: error, isEstimate: false };
  else if (perHdop && hdop && hdop > 0 && hdop < MAX_HDOP)
    accuracy = { metres: hdop * perHdop, isEstimate: true };
  return { ...fix, accuracy, heading: (fix.speed ?? 0) >= MOVING ? heading : undefined };
}

/** Two figures, and whole metres from 10 up. */
export const roundMetres = (metres: number): number =>
  metres < 10 ? Math.max(0.001, Number(metres.toPrecision(2))) : Math.round(metres);

export const isGpsKey = (key: string): boolean => key.startsWith('gps:');

interface Circumstances {
  /** Stands in for the time of a receiver that gives none. */
  readonly receivedAt: number;
  readonly isReplay: boolean;
  /** In seconds; given only for a fix that is not fresh. */
  readonly age?: number;
}

/** What a note records of the fix that placed it. */
export function tagsOfFix(fix: Fix, { receivedAt, isReplay, age }: Circumstances): Tags {
  const { accuracy, quality, at = receivedAt } = fix;
  const tags: Tag[] = [
    ['gps:accuracy', accuracy ? String(roundMetres(accuracy.metres)) : 'unknown'],
    ['gps:fix', quality],
    ['gps:time', new Date(at).toISOString().replace(/\.\d+/, '')],
  ];
  if (accuracy?.isEstimate) tags.push(['gps:accuracy_from', 'hdop']);
  if (age !== undefined) tags.push(['gps:age', String(age)]);
  if (isReplay) tags.push(['gps:replay', 'yes']);
  return toTags(tags);
}
