import {
  FILTER_NAMES,
  QueryError,
  type FilterName,
  type Span,
  type TagOperator,
  type Term,
} from './syntax';

export type Token = Term | (Span & { readonly kind: '(' | ')' | 'AND' | 'OR' | 'NOT' });

const OPERATOR = /!=|<=|>=|[=<>~]/y;
/** A key or a word: up to a space, a bracket or an operator. */
const BARE = /(?:[^\s()=<>~!]|!(?!=))+/y;
/** A filter's name and colon, unless they only begin a tag's key, as in `user:defined=yes`. */
const FILTER = new RegExp(
  String.raw`(${FILTER_NAMES.join('|')}):(?![^\s()"=<>~!]+(?:!=|[=<>~]))`,
  'y',
);
const ADDRESS = /https?:\/\/[^\s()]*/y;

class Scanner {
  at = 0;

  constructor(private readonly text: string) {}

  get next(): string {
    return this.text.charAt(this.at);
  }

  take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text)?.[0];
    if (match) this.at += match.length;
    return match;
  }

  /** Only `\"` and `\\` are escapes, so that a regular expression keeps its backslashes. */
  quoted(): string {
    const start = this.at;
    let value = '';
    for (this.at++; this.next !== '"'; this.at++) {
      if (!this.next) throw new QueryError('This quote is never closed.', { start, end: this.at });
      if (this.next === '\\' && /["\\]/.test(this.text.charAt(this.at + 1))) this.at++;
      value += this.next;
    }
    this.at++;
    return value;
  }

  /** Runs to a space, or to a closing bracket that it did not open itself. */
  bareValue(): string {
    const start = this.at;
    for (let depth = 0; /\S/.test(this.next); this.at++) {
      if (this.next === '\\' && /\S/.test(this.text.charAt(this.at + 1))) this.at++;
      else if (this.next === '(') depth++;
      else if (this.next === ')' && depth-- === 0) break;
    }
    return this.text.slice(start, this.at);
  }

  value(): string {
    return this.next === '"' ? this.quoted() : this.bareValue();
  }
}

function readToken(scanner: Scanner): Token {
  const start = scanner.at;
  const span = (): Span => ({ start, end: scanner.at });

  const bracket = scanner.take(/[()]/y) as '(' | ')' | undefined;
  if (bracket) return { kind: bracket, ...span() };
  // A minus before a bare number is its sign; a lone one is a dash.
  if (scanner.take(/-(?=[^\s)])(?![\d.]+(?:[\s)]|$))/y)) return { kind: 'NOT', ...span() };
  const keyword = scanner.take(/(?:AND|OR|NOT)(?=[\s()]|$)/y) as 'AND' | 'OR' | 'NOT' | undefined;
  if (keyword) return { kind: keyword, ...span() };
  const address = scanner.take(ADDRESS);
  if (address) return { kind: 'text', text: address, ...span() };
  const name = scanner.take(FILTER)?.slice(0, -1) as FilterName | undefined;
  if (name) return { kind: 'filter', name, value: scanner.value(), ...span() };

  const key = scanner.next === '"' ? scanner.quoted() : (scanner.take(BARE) ?? '');
  const operator = scanner.take(OPERATOR) as TagOperator | undefined;
  if (!operator) return { kind: 'text', text: key, ...span() };
  const isQuoted = scanner.next === '"';
  const value = scanner.value();
  if (!key)
    throw new QueryError(
      `Put a key right before ${operator}, with no space: key${operator}value.`,
      span(),
    );
  if (!value)
    throw new QueryError(
      `Put a value right after ${operator}${operator.endsWith('=') ? ', or * for any' : ''}.`,
      span(),
    );
  return {
    kind: 'tag',
    key,
    operator,
    value: value === '*' && !isQuoted ? null : value,
    ...span(),
  };
}

export function tokenise(text: string): Token[] {
  const scanner = new Scanner(text);
  const tokens: Token[] = [];
  for (scanner.take(/\s+/y); scanner.next; scanner.take(/\s+/y)) tokens.push(readToken(scanner));
  return tokens;
}
