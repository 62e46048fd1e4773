/** Cells as a line has them, and whether a quoted one goes on in the next line. */
interface Scan {
  readonly cells: number;
  readonly isOpen: boolean;
}

const NUMBER = /^\s*[+-]?\d+[.,]\d+\s*$/;

export const quoted = (cells: readonly string[], separator: string): string =>
  cells
    .map((cell) =>
      cell.includes('"') || cell.includes(separator) ? `"${cell.replaceAll('"', '""')}"` : cell,
    )
    .join(separator);

/**
 * Many programs write tables without quoting, so a `"` at the start of a cell may be only text.
 * It is where its line is a whole row as it stands, and would not be if the quote counted.
 */
export class StrayQuotes {
  private isOpen = false;
  private previous = '';

  constructor(
    private readonly separator: string,
    private readonly width: number,
  ) {}

  /** The line with such quotes escaped. `next` is undefined for the last. */
  mend(line: string, next: string | undefined): string {
    const { previous, isOpen: wasOpen } = this;
    this.previous = line;
    if (!line.includes('"')) return line;
    const { cells, isOpen } = this.scan(line);
    this.isOpen = isOpen;
    if (wasOpen || (!isOpen && cells >= this.width)) return line;
    const plain = line.split(this.separator);
    if (plain.length !== this.width) return line;
    // A value of several lines in the last column also leaves its first line whole.
    const neighbour =
      cells < this.width ? [next, previous] : [next ?? (this.separator === '\t' ? previous : '')];
    if (!neighbour.some((other = '') => this.areAlike(plain, other))) return line;
    this.isOpen = false;
    const cellsAsMeant = plain.map((cell) => /^"([^"]*)"$/.exec(cell)?.[1] ?? cell);
    return quoted(cellsAsMeant, this.separator);
  }

  /** Two columns of numbers, as a position takes, do not come about by chance. */
  private areAlike(cells: readonly string[], line: string): boolean {
    const others = line.split(this.separator);
    if (others.length !== this.width) return false;
    if (this.separator === '\t' && this.width > 2) return true;
    return (
      cells.filter((cell, at) => NUMBER.test(cell) && NUMBER.test(others[at] ?? '')).length > 1
    );
  }

  /** As the parser does: only a cell's first character opens a quote, and any single quote ends it. */
  private scan(line: string): Scan {
    let [cells, at, isOpen] = [1, 0, this.isOpen];
    for (;;) {
      while (!isOpen && line[at] === ' ' && this.separator !== ' ') at++;
      if (!isOpen && line[at] === '"') [isOpen, at] = [true, at + 1];
      while (isOpen) {
        at = line.indexOf('"', at) + 1;
        if (at === 0) return { cells, isOpen };
        if (line[at] === '"') at++;
        else isOpen = false;
      }
      at = line.indexOf(this.separator, at) + 1;
      if (at === 0) return { cells, isOpen };
      cells++;
    }
  }
}
