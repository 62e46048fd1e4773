interface Word {
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

/** A cell is one word, or several with single spaces between them. Quotes keep any words together. */
const WORD = /"[^"]*"(?!\S)|\S+/g;
const PHRASE = /"[^"]*"(?!\S)|\S+(?: \S+)*/g;
/** A number is a cell by itself, and words with single spaces between them are one. */
const NUMBER_OR_PHRASE = /"[^"]*"(?!\S)|[+-]?\d\S*|\S+(?: (?![+-]?\d)\S+)*/g;
const RULE = /^[\s=+_-]*$/;
const TWO_NUMBERS = /^-?\d+[.,]\d+ -?\d+[.,]\d+$/;

const wordsIn = (line: string, cell: RegExp): Word[] =>
  Array.from(line.matchAll(cell), ({ 0: text, index }) => ({
    text,
    start: index,
    end: index + text.length,
  }));

const textOf = ({ text }: Word): string => text.replace(/^"(.*)"$/, '$1');

/** Columns that are padded with spaces, as instruments and reports print them. */
export class AlignedColumns {
  private constructor(
    private readonly cell: RegExp,
    private readonly width: number,
    /** Where each column lies, if the rows agree on that. */
    private readonly spans?: readonly Omit<Word, 'text'>[],
  ) {}

  /** Undefined for text without runs of spaces. */
  static find(text: string): AlignedColumns | undefined {
    const lines = text.split(/\r\n?|\n/, 500).filter((line) => !RULE.test(line));
    if (!lines.some((line) => /\S {2}/.test(line))) return undefined;
    const [phrases, words] = [fullRows(lines, PHRASE), fullRows(lines, WORD)];
    const joinsNumbers = phrases.flat().some((word) => TWO_NUMBERS.test(word.text));
    const [header = ''] = lines;
    const isHeaderUnpadded =
      !/\S {2}/.test(header) && wordsIn(header, WORD).length === words[0]?.length;
    const isWords =
      isHeaderUnpadded ||
      words.length > phrases.length ||
      (words.length === phrases.length && joinsNumbers) ||
      phrases[0]?.length === 1;
    const rows = isWords ? words : phrases;
    const spans = (rows[0] ?? []).map((_, column) => ({
      start: Math.min(...rows.map((row) => row[column]?.start ?? 0)),
      end: Math.max(...rows.map((row) => row[column]?.end ?? 0)),
    }));
    const isAligned = spans.every(({ start }, column) => start > (spans[column - 1]?.end ?? -1));
    return new AlignedColumns(isWords ? WORD : PHRASE, spans.length, isAligned ? spans : undefined);
  }

  cellsOf(line: string): string[] {
    const { spans } = this;
    if (RULE.test(line)) return [];
    const cells = wordsIn(line, this.cell);
    const isInPlace = cells.every((cell, column) => this.columnOf(cell) === column);
    if (cells.length === this.width && (isInPlace || this.cell === PHRASE))
      return cells.map(textOf);
    if (!spans) return this.loosely(line, cells);
    // A cell is empty, has a space in it or fills its column, so only the place tells.
    const placed = spans.map((): string[] => []);
    for (const word of wordsIn(line, WORD)) placed[this.columnOf(word)]?.push(textOf(word));
    const isPushed =
      cells.length === this.width && placed.some((one) => TWO_NUMBERS.test(one.join(' ')));
    return isPushed ? cells.map(textOf) : placed.map((words) => words.join(' '));
  }

  private loosely(line: string, cells: Word[]): string[] {
    const joined = wordsIn(line, NUMBER_OR_PHRASE);
    const whole = [cells, wordsIn(line, PHRASE), wordsIn(line, WORD), joined].find(
      ({ length }) => length === this.width,
    );
    return (whole ?? (cells.length > this.width ? joined : cells)).map(textOf);
  }

  /** The one that it overlaps most. A word between two goes on from the left one, unless it is a number. */
  private columnOf({ text, start, end }: Word): number {
    const spans = this.spans ?? [];
    const overlaps = spans.map((span) => Math.min(end, span.end) - Math.max(start, span.start));
    const most = Math.max(...overlaps);
    if (most > 0 || /^[\d+-]/.test(text)) return overlaps.indexOf(most);
    return Math.max(
      0,
      spans.findLastIndex((span) => span.start <= start),
    );
  }
}

/** The lines that have the usual number of cells. */
function fullRows(lines: readonly string[], cell: RegExp): Word[][] {
  const byWidth = new Map<number, Word[][]>();
  for (const row of lines.map((line) => wordsIn(line, cell)))
    byWidth.set(row.length, [...(byWidth.get(row.length) ?? []), row]);
  return [...byWidth.values()].sort((a, b) => b.length - a.length)[0] ?? [];
}
