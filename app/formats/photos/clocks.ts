import { formatOffset, formatSpan, zoneNamed, type Zone } from '../../shared/exchange/camera-clock';
import type { ImportOptions } from '../../shared/exchange/options';
import { toDegrees } from '../../shared/notes/position';
import { FormatError } from '../error';
import { quote } from '../records/draft';
import type { Shot } from './shot';
import type { Timeline } from './timeline';

const HOUR = 3_600_000;
/** How far a place's legal time is from the sun's, at most. */
const LEEWAY = 3 * HOUR;

interface Guess {
  readonly zone: Zone;
  /** The rest of a sentence. */
  readonly reason: string;
}

const solarOffset = (lon: number): number => Math.round(lon / 15) * HOUR;

/** Turns what cameras' clocks showed into moments, and says what it had to assume for that. */
export class Clocks {
  private readonly stated: Zone | undefined;
  private readonly home = zoneNamed() ?? ((): number => 0);
  private readonly error: number;
  private readonly guesses = new Map<string, Guess | undefined>();

  constructor(
    private readonly shots: readonly Shot[],
    private readonly timeline: Timeline,
    { timeZone, clockAhead = 0 }: ImportOptions,
    private readonly say: (sentence: string) => void,
  ) {
    this.error = clockAhead * 1000;
    this.stated = timeZone === undefined ? undefined : zoneNamed(timeZone);
    if (timeZone !== undefined && !this.stated)
      throw new FormatError(
        `${quote(timeZone)} is not a time zone. Give one like +02:00 or Europe/Berlin.`,
      );
  }

  timeOf(shot: Shot): number | undefined {
    const { wallTime, offset, gpsTime, fix } = shot;
    if (wallTime === undefined) return gpsTime;
    // The shutter's time is the better one where it is certain, since a fix may be minutes old.
    if (gpsTime !== undefined)
      return offset !== undefined && Math.abs(wallTime - offset - gpsTime) < HOUR / 2
        ? wallTime - offset
        : gpsTime;
    const shown = wallTime - this.error;
    const known = this.stated?.(shown) ?? offset;
    if (known !== undefined) return shown - known;

    if (!this.guesses.has(shot.camera)) this.guesses.set(shot.camera, this.guessFor(shot.camera));
    const lon = typeof fix === 'string' ? toDegrees(this.timeline.first?.lon ?? NaN) : fix.lon;
    const { zone, reason } = this.guesses.get(shot.camera) ?? this.byPlace(shown, lon);
    this.say(`The camera’s clock was taken to be ${describe(zone(shown))}, ${reason}.`);
    return shown - zone(shown);
  }

  private guessFor(camera: string): Guess | undefined {
    const own = this.shots.filter((shot) => shot.camera === camera);
    const leads = own
      .map(({ wallTime = NaN, gpsTime = NaN }) => wallTime - this.error - gpsTime)
      .filter((lead) => !Number.isNaN(lead))
      .sort((a, b) => a - b);
    const lead = leads[(leads.length - 1) >> 1];
    if (lead !== undefined) return { zone: () => lead, reason: 'as its photos with GPS time show' };
    const unplaced = own.flatMap(({ fix, wallTime, offset }) =>
      typeof fix === 'string' && wallTime !== undefined && offset === undefined
        ? wallTime - this.error
        : [],
    );
    return this.byTrack(unplaced);
  }

  private byPlace(wallTime: number, lon: number): Guess {
    const solar = solarOffset(lon);
    // Some islands keep the date of the other side of the antimeridian.
    const apart = Math.abs(this.home(wallTime) - solar);
    return Math.min(apart, Math.abs(24 * HOUR - apart)) > LEEWAY
      ? { zone: () => solar, reason: 'going by the longitude' }
      : { zone: this.home, reason: 'this computer’s time zone' };
  }

  /** Tries only the zones that a camera there is likely to be set to: the place's, home's and UTC. */
  private byTrack(wallTimes: readonly number[]): Guess | undefined {
    const [{ first }, [sample]] = [this.timeline, wallTimes];
    if (!first || sample === undefined) return undefined;
    const lon = toDegrees(first.lon);
    const nearby = [0, 1, -1, 2, -2, 3, -3].map((hours) => solarOffset(lon) + hours * HOUR);
    const likeliest = this.byPlace(sample, lon).zone;
    const others = [...new Set([...nearby, this.home(sample), 0])]
      .filter((offset) => offset !== likeliest(sample))
      .map(
        (offset): Zone =>
          () =>
            offset,
      );
    const zones = [likeliest, ...others];
    const counts = zones.map(
      (zone) => wallTimes.filter((time) => this.timeline.positionAt(time - zone(time))).length,
    );
    const most = Math.max(...counts);
    const [best, ...rivals] = zones.filter((_, index) => counts[index] === most);
    if (!best || most === 0) return undefined;
    const reason = 'which puts the most photos on the track';
    if (rivals.length === 0) return { zone: best, reason };
    const names = rivals.map((zone) => formatOffset(zone(sample))).join(', ');
    return { zone: best, reason: `${reason}. As many fit with ${names}, so check their places` };
  }
}

function describe(lead: number): string {
  if (Math.abs(lead) > 14.5 * HOUR)
    return `${formatSpan(lead)} ${lead < 0 ? 'behind' : 'ahead of'} UTC`;
  const offset = Math.round(lead / (HOUR / 4)) * (HOUR / 4);
  const error = lead - offset;
  const drift = ` and ${formatSpan(error)} ${error < 0 ? 'slow' : 'fast'}`;
  return `on ${formatOffset(offset)}${Math.abs(error) < 1000 ? '' : drift}`;
}
