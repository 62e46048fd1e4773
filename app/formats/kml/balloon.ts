import type { Tag } from '../../shared/notes/tags';
import { htmlToText } from '../text/html';

/** A description that is a table of attributes, taken apart. */
export interface Balloon {
  readonly fields: readonly Tag[];
  /** What it says besides. */
  readonly text: string;
}

interface Row {
  /** Its place among the pieces of the HTML. */
  readonly index: number;
  readonly cells: readonly string[];
  readonly isHeading: boolean;
}

const NO_VALUE = /^<?null>?$/i;
const COLUMN_TITLES = /^(field( name)?|attribute|name|key|property)\|(field )?value$/i;
const MAX_KEY_LENGTH = 80;

/** ArcGIS, and others after it, write a feature's attributes nowhere but in such a table. */
export function readBalloon(html: string, name = ''): Balloon | undefined {
  if (!/<tr\b/i.test(html)) return undefined;
  const pieces = html.split(/(?=<tr\b|<\/?table\b)/i);
  const rows = pieces.flatMap((piece, index): Row[] => {
    const holdsTable = /^<table/i.test(pieces[index + 1] ?? '');
    if (!/^<tr/i.test(piece) || holdsTable) return [];
    const cells = piece.split(/(?=<t[dh]\b)/i).slice(1);
    const isHeading = cells.every((cell) => /^<th/i.test(cell));
    return cells.length < 2 ? [] : [{ index, cells: cells.map(htmlToText), isHeading }];
  });
  const pairs = pairsOf(rows);
  const isKey = (key: string): boolean =>
    /\p{L}/u.test(key) && !key.includes('\n') && key.length <= MAX_KEY_LENGTH;
  if (pairs.length === 0 || !pairs.every(([key]) => isKey(key))) return undefined;

  const used = new Set(rows.map(({ index }) => index));
  const titles = new Set([name, 'Attributes', ...pairs.map(([, value]) => value)]);
  const text = htmlToText(pieces.filter((_, index) => !used.has(index)).join(''))
    .split('\n')
    .filter((line) => line === '' || !(titles.has(line) || NO_VALUE.test(line)))
    .join('\n')
    .trim();
  // One row amid other text is rather layout.
  if (pairs.length === 1 && text !== '') return undefined;
  const fields = pairs.filter(([, value]) => !NO_VALUE.test(value));
  return { fields: fields.map(([key, value]) => [key.replace(/\s*:$/, ''), value]), text };
}

/** The names stand to the left of their values, or above the only row of them. */
function pairsOf(rows: readonly Row[]): Tag[] {
  const [first, second, third] = rows;
  const hasTitles = COLUMN_TITLES.test(first?.cells.join('|') ?? '');
  if (first?.isHeading && !hasTitles) {
    const isRecord = second?.cells.length === first.cells.length && !third;
    return isRecord ? first.cells.map((key, column) => [key, second.cells[column] ?? '']) : [];
  }
  if (rows.some(({ cells }) => cells.length > 2)) return [];
  return rows.slice(hasTitles ? 1 : 0).map(({ cells: [key = '', value = ''] }) => [key, value]);
}
