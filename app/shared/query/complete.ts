import { FILTER_VALUES } from './filters';
import { FILTER_NAMES, quote, type FilterName, type Span } from './syntax';

export interface Word {
  readonly text: string;
  /** How many notes have it. */
  readonly count?: number;
}

/** The words in the notes that begin with, or else hold, what was typed; most used first. */
export interface Vocabulary {
  keys(typed: string): Word[];
  values(key: string, typed: string): Word[];
  users(typed: string): Word[];
}

export interface Completion {
  /** The part of the query that each word replaces. */
  readonly span: Span;
  readonly words: readonly Word[];
}

const EXAMPLES: Partial<Record<FilterName, readonly string[]>> = {
  ...FILTER_VALUES,
  created: ['<24h', '<7d', '<30d', '>1y'],
  updated: ['<24h', '<7d', '<30d', '>1y'],
  comments: ['0', '>0', '>2'],
  version: ['1', '>1'],
};

const PIECE = /(?:"(?:\\.|[^"\\])*"?|[^\s()"])+/g;
const TAG = /^("(?:\\.|[^"\\])*"|[^"=!]+)(!?=)(.*)$/;

const unquote = (text: string): string =>
  text.startsWith('"') ? text.replace(/^"|"$/g, '').replace(/\\(["\\])/g, '$1') : text;

/** What the term that ends at the caret could become. */
export function completeQuery(
  query: string,
  caret: number,
  vocabulary: Vocabulary,
): Completion | null {
  const piece = [...query.matchAll(PIECE)].find((match) => match.index + match[0].length === caret);
  if (!piece) return null;
  const typed = piece[0].replace(/^-+/, '');
  const words = wordsFor(typed, vocabulary).filter(({ text }) => text !== typed);
  return typed && words.length > 0
    ? { span: { start: caret - typed.length, end: caret }, words }
    : null;
}

function wordsFor(typed: string, vocabulary: Vocabulary): Word[] {
  const spell = (words: Word[], before: string, after = ''): Word[] =>
    words.map(({ text, count }) => ({ text: before + quote(text) + after, count }));

  const [, key, operator, value = ''] = TAG.exec(typed) ?? [];
  if (key && operator) {
    const values = spell(vocabulary.values(unquote(key), unquote(value)), key + operator);
    return value === '' && values.length > 0 ? [...values, { text: `${key}${operator}*` }] : values;
  }
  if (typed.startsWith('user:')) return spell(vocabulary.users(unquote(typed.slice(5))), 'user:');
  const filters = FILTER_NAMES.flatMap((name) =>
    typed.startsWith(`${name}:`)
      ? (EXAMPLES[name] ?? []).map((each) => `${name}:${each}`)
      : `${name}:`,
  );
  return [
    ...spell(vocabulary.keys(unquote(typed)), '', '='),
    ...filters.filter((text) => text.startsWith(typed)).map((text) => ({ text })),
  ];
}
