/** At most `count` of the items, evenly spaced. */
export function spaced<T>(items: readonly T[], count: number): T[] {
  const every = Math.ceil(items.length / count);
  return items.filter((_, index) => index % every === 0);
}

/** An evenly spaced choice from a stream of unknown length, the same at every reading. */
export class Sample<T> {
  items: T[] = [];
  private seen = 0;
  private every = 1;

  constructor(private readonly size: number) {}

  add(item: T): void {
    if (this.seen++ % this.every !== 0 || this.items.push(item) <= this.size) return;
    this.items = this.items.filter((_, index) => index % 2 === 0);
    this.every *= 2;
  }
}

/** The value that this share of the numbers does not exceed. */
export const quantile = (numbers: readonly number[], share: number): number =>
  numbers.toSorted((a, b) => a - b)[Math.floor((numbers.length - 1) * share)] ?? NaN;
