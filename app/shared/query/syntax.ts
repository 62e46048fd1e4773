export type Comparator = '=' | '<' | '<=' | '>' | '>=';
export type TagOperator = Comparator | '!=' | '~';

export const FILTER_NAMES = [
  'status',
  'user',
  'created',
  'updated',
  'comments',
  'version',
  'is',
  'has',
  'bbox',
  'near',
  'in',
] as const;
export type FilterName = (typeof FILTER_NAMES)[number];

/** Where something stands in the query's text. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export type Term = Span &
  (
    | { readonly kind: 'text'; readonly text: string }
    /** A null value is the unquoted `*`. */
    | {
        readonly kind: 'tag';
        readonly key: string;
        readonly operator: TagOperator;
        readonly value: string | null;
      }
    | { readonly kind: 'filter'; readonly name: FilterName; readonly value: string }
  );

export type Expression =
  | Term
  | { readonly kind: 'not'; readonly operand: Expression }
  | { readonly kind: 'and' | 'or'; readonly operands: readonly Expression[] };

export class QueryError extends Error {
  constructor(
    message: string,
    readonly span: Span,
  ) {
    super(message);
  }
}

/** Writes a key or a value so that a query reads it back as it is. */
export function quote(text: string): string {
  const isPlain = /^[^\s"()=!~<>*\\-][^\s"()=!~<>\\]*$/.test(text) && !/^(AND|OR|NOT)$/.test(text);
  const readsAsOther =
    FILTER_NAMES.some((name) => text === `${name}:`) || /^https?:\/\//.test(text);
  return isPlain && !readsAsOther ? text : `"${text.replace(/["\\]/g, '\\$&')}"`;
}

export const tagTerm = (key: string, value: string | null): string =>
  `${quote(key)}=${value === null ? '*' : quote(value)}`;
