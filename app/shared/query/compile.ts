import { getTag } from '../notes/tags';
import { compare, toNumber } from './comparisons';
import type { Matcher, QueryContext } from './context';
import { FILTER_VALUES, FILTERS } from './filters';
import { fold } from './fold';
import { parseQuery } from './parse';
import { compilePattern } from './pattern';
import { QueryError, type Expression, type Term } from './syntax';

export interface Query {
  readonly matches: Matcher;
  /** Each filter that it uses, as `name:value`. */
  readonly filters: ReadonlySet<string>;
}

const MAX_REMEMBERED_VALUES = 10_000;
const ISO_DATE = /^\d{4}-\d\d(-\d\d)?/;

/** Throws a `QueryError` that says what is wrong, and where. */
export function compileQuery(text: string, context: QueryContext): Query {
  const filters = new Set<string>();
  const compile = (expression: Expression): Matcher => {
    if (expression.kind === 'not') {
      const operand = compile(expression.operand);
      return (note, slot) => !operand(note, slot);
    }
    if ('operands' in expression)
      return combine(expression.operands.map(compile), expression.kind === 'or');
    if (expression.kind === 'filter') filters.add(`${expression.name}:${expression.value}`);
    const matcher = compileTerm(expression, context);
    if (typeof matcher === 'string') throw new QueryError(matcher, expression);
    return matcher;
  };
  return { matches: compile(parseQuery(text)), filters };
}

/** The first operand to give `decisive` decides: true for OR, false for AND. */
function combine(operands: readonly Matcher[], decisive: boolean): Matcher {
  return (note, slot) => {
    for (const operand of operands) if (operand(note, slot) === decisive) return decisive;
    return !decisive;
  };
}

function compileTerm(term: Term, context: QueryContext): Matcher | string {
  if (term.kind === 'text') {
    const wanted = fold(term.text).replace(/\s+/g, ' ');
    return (note, slot) => context.textOf(note, slot).includes(wanted);
  }
  if (term.kind === 'filter') {
    const { name, value } = term;
    const allowed = FILTER_VALUES[name];
    if (allowed && !allowed.includes(value))
      return `Use ${allowed.map((each) => `${name}:${each}`).join(' or ')}.`;
    return FILTERS[name](value, context);
  }

  const { key, operator, value } = term;
  if (operator === '=' || operator === '!=') {
    const wanted = operator === '=';
    return value === null
      ? (note) => (getTag(note.tags, key) !== null) === wanted
      : (note) => (getTag(note.tags, key) === value) === wanted;
  }
  const test = operator === '~' ? patternTest(value ?? '*') : orderTest(operator, value ?? '*');
  if (typeof test === 'string') return test;
  return (note) => {
    const found = getTag(note.tags, key);
    return found !== null && test(found);
  };
}

type ValueTest = (value: string) => boolean;

function patternTest(source: string): ValueTest | string {
  const pattern = compilePattern(source, true);
  if (typeof pattern === 'string') return pattern;
  const known = new Map<string, boolean>();
  return (value) => {
    const result = known.get(value) ?? pattern.test(value);
    if (known.size < MAX_REMEMBERED_VALUES) known.set(value, result);
    return result;
  };
}

function orderTest(comparator: '<' | '<=' | '>' | '>=', operand: string): ValueTest | string {
  const limit = toNumber(operand);
  if (!Number.isNaN(limit))
    return (value) => {
      const number = toNumber(value);
      return !Number.isNaN(number) && compare(number, comparator, limit);
    };
  if (!ISO_DATE.test(operand))
    return `Put a number or a date such as 2026-01-31 after ${comparator}.`;
  return (value) =>
    ISO_DATE.test(value) && compare(value.slice(0, operand.length), comparator, operand);
}
