import { isIPv6 } from 'node:net';
import { formatCount } from '../../shared/notes/text';
import { RateError } from '../errors';

const MINUTE = 60_000;

/** A token bucket for each caller: a minute's allowance can be spent at once, and refills evenly. */
export class RateLimit {
  private readonly buckets = new Map<string | number, { left: number; at: number }>();
  private sweptAt = 0;

  constructor(
    private readonly perMinute: number,
    /** Such as “requests a minute from one user”. */
    private readonly unit: string,
    private readonly now: () => number = () => performance.now(),
  ) {}

  /** Counts one request, or throws a `RateError`. */
  take(caller: string | number): void {
    const { perMinute } = this;
    if (perMinute === 0) return;
    const at = this.now();
    this.sweep(at);
    const last = this.buckets.get(caller) ?? { left: perMinute, at };
    const left = Math.min(perMinute, last.left + ((at - last.at) * perMinute) / MINUTE);
    if (left < 1) {
      const seconds = Math.ceil(((1 - left) * 60) / perMinute);
      throw new RateError(seconds, `${formatCount(perMinute)} ${this.unit}`);
    }
    this.buckets.set(caller, { left: left - 1, at });
  }

  /** A bucket left alone for a minute is full, and so the same as none. */
  private sweep(now: number): void {
    if (now - this.sweptAt < MINUTE) return;
    this.sweptAt = now;
    for (const [caller, { at }] of this.buckets)
      if (now - at >= MINUTE) this.buckets.delete(caller);
  }
}

/** One IPv6 subscriber has a whole /64 to pick addresses from. */
export function networkOf(address: string): string {
  if (!isIPv6(address) || address.includes('.')) return address;
  const [head = [], tail = []] = address.split('::').map((half) => half.split(':').filter(Boolean));
  const zeros = Array<string>(8 - head.length - tail.length).fill('0');
  return [...head, ...zeros, ...tail].slice(0, 4).join(':');
}
