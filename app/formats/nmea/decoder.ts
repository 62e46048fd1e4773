import { isMeasured, toFix, type Report } from '../../shared/gps/fix';
import { DAY, timeBetween, undoRollover } from '../../shared/gps/time';
import { Framer, type Frame } from './frames';
import { readSentence, type Facts } from './sentences';

/** The sentences about one moment. */
interface Epoch {
  readonly moment: number;
  readonly facts: Facts;
  readonly addresses: Set<string | undefined>;
}

/** Sentences of one epoch may round its time differently. */
const ROUNDING = 15;
/** A sentence that is up to this far behind is late. Any further, and the clock has jumped. */
const LATENESS = 2000;
/** Details that do not come with each position, or have yet to, hold for this long. */
const CARRY = 2500;

/** Turns a stream of NMEA 0183 into one report for each moment that it tells of. */
export class NmeaDecoder {
  readonly framer = new Framer();
  /** The newest first. */
  private epochs: Epoch[] = [];
  private untimed = 0;
  /** The full time of the last dated fix. */
  private lastTime: number | undefined;

  /** `now` is for a live receiver: it gives a date that is missing, and shows up one that rolled over. */
  constructor(private readonly now?: () => number) {}

  /** Returns the epochs that these bytes bring to an end. */
  push(bytes: Buffer): Report[] {
    return this.framer.push(bytes).flatMap((frame) => this.take(frame) ?? []);
  }

  /** What is known so far of the newest epoch. */
  current(): Report | undefined {
    const [epoch] = this.epochs;
    if (!epoch) return undefined;
    const { moment, facts } = epoch;
    const { position, mode, speed, heading } = facts;
    if (!position) return facts.isVoid && { moment, fix: null, satellites: facts.satellites };
    const carried = mode && !isMeasured(mode) ? mode : this.recent('quality');
    const quality = facts.quality ?? carried ?? mode ?? 'gps';
    // The error of an RTK fix says nothing about the plain fix that follows it.
    const alike = this.epochs.filter((other) => (other.facts.quality ?? quality) === quality);
    const fix = toFix({
      position,
      quality: quality === 'gps' && this.recent('is2d') ? '2d' : quality,
      at: this.date(facts),
      error: this.recent('error', alike),
      hdop: this.recent('hdop'),
      altitude: this.recent('altitude'),
      speed: speed ?? this.recent('speed'),
      heading: speed === undefined ? this.recent('heading') : heading,
    });
    return { moment, fix, satellites: this.recent('satellites') };
  }

  private take(frame: Frame): Report | undefined {
    const facts = readSentence(frame);
    if (!facts) return undefined;
    const [address] = frame.fields;
    let ended: Report | undefined;
    let [epoch] = this.epochs;
    if (!epoch || beginsAfter(epoch, facts, address)) {
      ended = this.current();
      const moment = facts.time ?? -++this.untimed;
      epoch = { moment, facts: {}, addresses: new Set() };
      this.epochs = [epoch, ...this.epochs.filter((old, index) => holds(old, moment, index))];
    } else if (facts.time !== undefined && timeBetween(epoch.moment, facts.time) <= -1000) {
      // It is about an earlier second, and not this one with the fraction left off.
      return undefined;
    }
    epoch.addresses.add(address);
    // The first word stands: later ones are often about a single constellation.
    const known = epoch.facts as Record<string, unknown>;
    for (const [name, value] of Object.entries(facts)) known[name] ??= value;
    return ended;
  }

  private recent<Name extends keyof Facts>(name: Name, among = this.epochs): Facts[Name] {
    return among.find(({ facts }) => facts[name] !== undefined)?.facts[name];
  }

  private date({ time, day }: Facts): number | undefined {
    const about = this.lastTime ?? this.now?.();
    if (time === undefined) return undefined;
    if (day !== undefined)
      return (this.lastTime = undoRollover(day + time, this.now?.() ?? about ?? 0));
    if (about === undefined) return undefined;
    return (this.lastTime = about + timeBetween(about % DAY, time));
  }
}

function beginsAfter(epoch: Epoch, facts: Facts, address: string | undefined): boolean {
  if (facts.time === undefined)
    return Boolean(facts.position ?? facts.isVoid) && epoch.addresses.has(address);
  if (epoch.moment < 0) return true;
  const step = timeBetween(epoch.moment, facts.time);
  return step > ROUNDING || step < -LATENESS;
}

function holds({ moment, facts }: Epoch, newMoment: number, index: number): boolean {
  if (facts.isVoid && !facts.position) return false;
  if (moment < 0 || newMoment < 0) return index === 0;
  return Math.abs(timeBetween(moment, newMoment)) <= CARRY;
}
