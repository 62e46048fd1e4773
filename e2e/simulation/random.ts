/** Mulberry32. Each actor has its own stream, so that dropping a step disturbs the others little. */
export class Random {
  private state: number;

  constructor(seed: number, stream = 0) {
    this.state = Math.imul(seed, 0x9e3779b1) ^ Math.imul(stream + 1, 0x85ebca6b);
  }

  readonly next = (): number => {
    this.state = (this.state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 15), this.state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };

  readonly hex = (bytes: number): string =>
    Buffer.from(Array.from({ length: bytes }, () => this.below(256))).toString('hex');

  readonly uuid = (): string => this.hex(16).replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');

  below(limit: number): number {
    return Math.floor(this.next() * limit);
  }
}

/** Any number picks an item, so a step still means something once those before it are dropped. */
export const nth = <T>(items: readonly T[], index: number): T | undefined =>
  items[index % items.length];
