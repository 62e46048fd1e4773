/** Limits count code points. */
export const MAX_TEXT_LENGTH = 65_535;
export const MAX_TAG_LENGTH = 255;
/** No format cuts a value to fewer characters, so a shorter one ends in dots because someone typed them. */
const SHORTEST_CUT = 60;

// What XML cannot carry: control characters but tab, LF and CR; U+FFFE and U+FFFF; lone surrogates.
const FORBIDDEN = /[^\t\n\r\x20-\x7E\x80-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/u;
/** The same and all surrogates, which is far quicker to look for. */
const SUSPECT = /[^\t\n\r\x20-\x7E\x80-\uD7FF\uE000-\uFFFD]/;
const ALL_FORBIDDEN = new RegExp(FORBIDDEN, 'gu');

/** Puts U+FFFD in place of each character that a note cannot hold. */
export const cleanText = (text: string): string =>
  SUSPECT.test(text) ? text.replace(ALL_FORBIDDEN, '\uFFFD') : text;

export const isLongerThan = (text: string, limit: number): boolean =>
  text.length > limit && (text.length > limit * 2 || Array.from(text).length > limit);

export const truncate = (text: string, limit: number): string =>
  isLongerThan(text, limit)
    ? Array.from(text.slice(0, limit * 2))
        .slice(0, limit)
        .join('')
    : text;

/** Ends a value that a file had no room for. */
export const CUT_MARK = '…';

/** Whether `text` is the start of `whole`, marked as cut. */
export const isCutFrom = (text: string | null, whole: string | null): boolean =>
  text !== null &&
  whole !== null &&
  text.length > SHORTEST_CUT &&
  text.endsWith(CUT_MARK) &&
  whole.trimStart().startsWith(text.slice(0, -1).trimStart());

/** Says what is wrong with a text, as the rest of a sentence about it; null if nothing is. */
export function textFault(text: string, limit: number = MAX_TEXT_LENGTH): string | null {
  if (isLongerThan(text, limit)) return `is longer than ${formatCount(limit)} characters`;
  const forbidden = FORBIDDEN.exec(text)?.[0].charCodeAt(0);
  if (forbidden === undefined) return null;
  return `holds the forbidden character U+${forbidden.toString(16).toUpperCase().padStart(4, '0')}`;
}

/** The same for a tag's key or value. */
export const tagFault = (text: string): string | null =>
  text === '' ? 'is empty' : textFault(text, MAX_TAG_LENGTH);

export const formatCount = (count: number): string => count.toLocaleString('en-US');

export const plural = (count: number, noun: string, nouns = `${noun}s`): string =>
  `${formatCount(count)} ${count === 1 ? noun : nouns}`;

export const messageOf = (error: unknown): string =>
  error instanceof Error ? error.message : String(error);

const BYTE_UNITS = ['kB', 'MB', 'GB', 'TB'];

/** Such as “12.3 MB”. */
export function formatBytes(bytes: number): string {
  const power = BYTE_UNITS.findIndex((_, index) => bytes < 999.5 * 1000 ** (index + 1));
  const unit = power < 0 ? BYTE_UNITS.length - 1 : power;
  const amount = bytes / 1000 ** (unit + 1);
  return `${unit === 0 ? Math.ceil(amount) : Number(amount.toPrecision(3))} ${BYTE_UNITS[unit] ?? ''}`;
}
