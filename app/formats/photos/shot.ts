import { formatSpan, parseOffset } from '../../shared/exchange/camera-clock';
import type { Tag } from '../../shared/notes/tags';
import { quote } from '../records/draft';
import { Fields } from '../records/fields';
import { parseTime } from '../records/time';
import { captionOf } from './caption';
import { textIn, xmpTexts, type Block, type Metadata } from './exif';

/** In degrees. */
export interface Fix {
  readonly lat: number;
  readonly lon: number;
  /** Why it may be wrong, as a sentence. A track is then the better witness. */
  readonly doubt?: string;
}

/** Where, when and by what a photo was taken, as far as it says. */
export interface Shot {
  /** Or why there is none, as a sentence. */
  readonly fix: Fix | string;
  /** What the camera's clock showed, written as if that were UTC. */
  readonly wallTime?: number;
  /** How far that clock says it is ahead of UTC. */
  readonly offset?: number;
  readonly gpsTime?: number;
  /** Tells one clock from another. */
  readonly camera: string;
  readonly caption: string;
  readonly author?: string;
  readonly tags: readonly Tag[];
}

/** No time zone is further ahead of UTC. */
const MAX_OFFSET = 14.5 * 3_600_000;

export function describeShot(metadata: Metadata): Shot {
  const { gps, exif, xmp } = metadata;
  const clock = clockOf(metadata);
  const gpsTime = gpsTimeOf(gps);
  const age = (clock.wallTime ?? NaN) - (gpsTime ?? NaN);
  let fix = fixOf(metadata);
  if (age > MAX_OFFSET && typeof fix !== 'string')
    fix = {
      doubt: `Its GPS fix is ${formatSpan(age)} older than the camera’s time, and may be of another place.`,
      ...fix,
    };
  const [make, model] = [textIn(exif.Make), textIn(exif.Model)];
  const brand = make.split(' ', 1)[0]?.toLowerCase() ?? '';
  const camera = model.toLowerCase().startsWith(brand) ? model : `${make} ${model}`.trim();

  const fields = new Fields();
  fields.add('camera', camera);
  for (const word of xmpTexts(xmp.subject)) fields.add('keywords', word);
  const direction = numberIn(gps.GPSImgDirection ?? xmp.GPSImgDirection);
  if (direction >= 0 && direction <= 360) {
    fields.add('direction', rounded(direction));
    if (textIn(gps.GPSImgDirectionRef ?? xmp.GPSImgDirectionRef) === 'M')
      fields.add('direction:north', 'magnetic');
  }
  if (typeof fix !== 'string' && !fix.doubt) {
    const height = numberIn(gps.GPSAltitude ?? xmp.GPSAltitude);
    const isBelow = numberIn(gps.GPSAltitudeRef ?? xmp.GPSAltitudeRef) === 1;
    if (height) fields.add('ele', rounded(isBelow ? -Math.abs(height) : height));
    const error = numberIn(gps.GPSHPositioningError);
    if (error > 0) fields.add('gps:accuracy', rounded(error));
  }
  return {
    fix,
    ...clock,
    gpsTime: age > MAX_OFFSET || typeof fix === 'string' ? undefined : gpsTime,
    camera: `${camera} ${textIn(exif.SerialNumber)}`,
    caption: captionOf(metadata),
    author: textIn(exif.Artist) || xmpTexts(xmp.creator)[0] || undefined,
    tags: fields.list(),
  };
}

const rounded = (number: number): string => String(Number(number.toFixed(1)));

/** A number, a list of one, or XMP's `465/10`. NaN for anything else. */
function numberIn(value: unknown): number {
  if (value instanceof Uint8Array) return value[0] ?? NaN;
  const [top = NaN, bottom = 1] = (xmpTexts(value)[0] || 'NaN').split('/').map(Number);
  return Number.isFinite(top / bottom) ? top / bottom : NaN;
}

interface Angle {
  readonly degrees: number;
  readonly hasHemisphere: boolean;
}

/** Exif's three numbers with a letter beside them, XMP's `51,46.7N`, or a drone's signed degrees. */
function angleOf(value: unknown, reference: unknown): Angle {
  const text = typeof value === 'string' ? value.trim() : '';
  const letter = (/[NSEW]$/i.exec(text)?.[0] ?? textIn(reference).charAt(0)).toUpperCase();
  const parts: unknown[] = text ? text.replace(/[NSEW]$/i, '').split(',') : [value].flat();
  const [whole = NaN, minutes = 0, seconds = 0] = parts.map(numberIn);
  // Cameras write 0/0 for minutes or seconds that they do not use.
  const size = Math.abs(whole) + Math.abs(minutes || 0) / 60 + Math.abs(seconds || 0) / 3600;
  return {
    degrees: whole < 0 || /[SW]/.test(letter) ? -size : size,
    hasHemisphere: whole < 0 || /[NSEW]/.test(letter),
  };
}

function fixOf({ gps, xmp }: Metadata): Fix | string {
  const stated = [
    [angleOf(gps.GPSLatitude, gps.GPSLatitudeRef), angleOf(gps.GPSLongitude, gps.GPSLongitudeRef)],
    [
      angleOf(xmp.GPSLatitude ?? xmp.GpsLatitude, xmp.GPSLatitudeRef ?? 'N'),
      angleOf(
        xmp.GPSLongitude ?? xmp.GpsLongitude ?? xmp.GpsLongtitude,
        xmp.GPSLongitudeRef ?? 'E',
      ),
    ],
  ] as const;
  const isVoid = textIn(gps.GPSStatus).toUpperCase() === 'V';
  const filled = stated
    .slice(isVoid ? 1 : 0)
    .filter(([lat, lon]) => Math.abs(lat.degrees) + Math.abs(lon.degrees) > 0);
  const valid = filled.filter(
    ([lat, lon]) => Math.abs(lat.degrees) <= 90 && Math.abs(lon.degrees) <= 180,
  );
  const sure = valid.find((angles) => angles.every(({ hasHemisphere }) => hasHemisphere));
  const [lat, lon] = sure ?? valid[0] ?? [];
  if (!lat || !lon) {
    if (filled.length > 0) return 'Its position is not on the globe.';
    if (isVoid) return 'The camera had no GPS fix.';
    return gps.GPSLatitude === undefined
      ? 'It has no position.'
      : 'Its position is blank: there was no GPS fix, or it was removed in sharing.';
  }
  const fix = { lat: lat.degrees, lon: lon.degrees };
  if (!sure) return { ...fix, doubt: 'It names no hemisphere, so north and east were assumed.' };
  const datum = textIn(gps.GPSMapDatum);
  return /^$|WGS|unknown/i.test(datum)
    ? fix
    : { ...fix, doubt: `Its datum ${quote(datum)} was read as WGS 84.` };
}

const DATE = /^(\d{4})\D(\d\d)\D(\d\d)/;
const STAMP = /^(.{10})[T ](\d\d:\d\d(?::\d\d)?)(\.\d+)?(.*)$/;

function momentOf(date: string, clock: string): number | undefined {
  const time = parseTime(`${DATE.exec(date)?.slice(1).join('-') ?? ''}T${clock}`);
  // A receiver without a fix, and a clock that was never set, count from 1970.
  return time >= Date.UTC(1981, 0) ? time : undefined;
}

function clockOf({ exif, xmp }: Metadata): Pick<Shot, 'wallTime' | 'offset'> {
  const stamps = [exif.DateTimeOriginal, exif.CreateDate, xmp.DateTimeOriginal, xmp.DateCreated];
  for (const stamp of stamps) {
    const [, date = '', clock = '', fraction = '', zone = ''] = STAMP.exec(textIn(stamp)) ?? [];
    const time = momentOf(date, clock + fraction);
    if (time === undefined) continue;
    const rest = fraction ? 0 : Number(`0.${textIn(exif.SubSecTimeOriginal).slice(0, 3)}`) || 0;
    const offset = parseOffset(zone || textIn(exif.OffsetTimeOriginal ?? exif.OffsetTime));
    return { wallTime: time + Math.round(rest * 1000), offset };
  }
  return {};
}

function gpsTimeOf({ GPSDateStamp: date, GPSTimeStamp: clock }: Block): number | undefined {
  const day = momentOf(textIn(date), '00:00');
  const [hours = NaN, minutes = NaN, seconds = NaN] = [clock].flat().map(numberIn);
  const since = Math.round(((hours * 60 + minutes) * 60 + seconds) * 1000);
  return day !== undefined && since >= 0 && since <= 86_401_000 ? day + since : undefined;
}
