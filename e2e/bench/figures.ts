export interface BenchOptions {
  readonly notes: number;
  readonly repeats: number;
  /** All of them if none is named. */
  readonly steps: readonly string[];
  /** How often to repeat the baseline's steps; 0 leaves it out. */
  readonly baseline: number;
  /** A folder for the CPU profiles of the timed actions. */
  readonly profiles?: string;
  /** A folder that keeps filled servers from run to run. */
  readonly cache?: string;
}

export function median(samples: readonly number[]): number {
  const sorted = samples.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] ?? NaN) + (sorted[Math.ceil(middle)] ?? NaN)) / 2;
}

/** Samples by name. Each is shown as it comes, so a run that fails late still says something. */
export class Figures<Name extends string> {
  private readonly samples = new Map<Name, number[]>();

  constructor(private readonly subject: string) {}

  add(name: Name, sample: number): void {
    this.samples.set(name, [...this.of(name), sample]);
    console.error(`${this.subject} ${name}: ${Math.round(sample)}`);
  }

  of(name: Name): readonly number[] {
    return this.samples.get(name) ?? [];
  }
}

export function printTable(rows: readonly (readonly string[])[]): void {
  const width = (column: number): number =>
    Math.max(...rows.map((row) => row[column]?.length ?? 0));
  for (const row of rows)
    console.log(
      row
        .map((cell, column) => cell.padEnd(width(column)))
        .join('  ')
        .trimEnd(),
    );
  console.log();
}
