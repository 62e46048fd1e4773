import { valueFault } from '../changes/schema';
import { tagField } from '../notes/fields';
import { cleanText } from '../notes/text';

/** A tag as a line of text. A null value, written `*`, stands for values that differ between notes. */
export type TagLine = readonly [key: string, value: string | null];

const needsQuotes = (text: string): boolean => /^["\s]|\s$|[\n\r\t]/.test(text);

export const formatTagText = (lines: readonly TagLine[]): string =>
  lines
    .map(([key, value]) => {
      const left = needsQuotes(key) || key.includes('=') ? JSON.stringify(key) : key;
      if (value === null) return `${left}=*`;
      return `${left}=${needsQuotes(value) || value === '*' ? JSON.stringify(value) : value}`;
    })
    .join('\n');

const LINE = /^("(?:\\.|[^"\\])*"|[^=\t]*)[ ]*[=\t](.*)$/s;

function unquote(text: string): string {
  try {
    return cleanText(/^".*"$/s.test(text) ? (JSON.parse(text) as string) : text);
  } catch {
    return cleanText(text);
  }
}

/** Reads `key=value` lines, or two columns from a spreadsheet. Returns the fault as text. */
export function parseTagText(text: string): TagLine[] | string {
  const lines = new Map<string, string | null>();
  for (const [index, line] of text.split(/\r\n?|\n/).entries()) {
    if (line.trim() === '') continue;
    const [, left, right = ''] = LINE.exec(line.trim()) ?? [];
    if (left === undefined) return `Line ${index + 1} is not key=value.`;
    const key = unquote(left.trim());
    const value = right.trim() === '*' ? null : unquote(right.trim());
    const fault = valueFault(tagField(key), value);
    if (fault) return `Line ${index + 1}: ${fault}.`;
    if (lines.has(key) && lines.get(key) !== value)
      return `Line ${index + 1} gives “${key}” a second value.`;
    lines.set(key, value);
  }
  return [...lines];
}

/** A `*` carries no values, so under another key it would lose them. Says so; null if there is none such. */
export function strayWildcard(
  before: readonly TagLine[],
  after: readonly TagLine[],
): string | null {
  const stray = after.find(
    ([key, value]) => value === null && !before.some((old) => old[0] === key),
  );
  return stray
    ? `Give “${stray[0]}” a value ("*" in quotes for a star). To rename a key, use Rename or Merge a Key.`
    : null;
}

/** What turns one list of lines into another: a value to set, or null to remove. `*` changes nothing. */
export function diffTagLines(
  before: readonly TagLine[],
  after: readonly TagLine[],
): (readonly [key: string, value: string | null])[] {
  const [old, kept] = [new Map(before), new Map(after)];
  const removed = before.filter(([key]) => !kept.has(key)).map(([key]) => [key, null] as const);
  return [...after.filter(([key, value]) => value !== null && value !== old.get(key)), ...removed];
}
