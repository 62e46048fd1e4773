import { QueryError, type Expression } from './syntax';
import { tokenise, type Token } from './tokens';

const MAX_LENGTH = 10_000;
const MAX_DEPTH = 50;

/** NOT binds tightest, then AND (which may be left out), then OR. Throws a `QueryError`. */
export function parseQuery(text: string): Expression {
  if (text.length > MAX_LENGTH)
    throw new QueryError('A search can be at most 10,000 characters long.', {
      start: MAX_LENGTH,
      end: text.length,
    });
  const tokens = tokenise(text);
  let at = 0;
  const peek = (): Token['kind'] | undefined => tokens[at]?.kind;

  function either(depth: number): Expression {
    const operands = [both(depth)];
    while (peek() === 'OR') {
      at++;
      operands.push(both(depth));
    }
    return join('or', operands);
  }

  function both(depth: number): Expression {
    const operands = [single(depth)];
    while (at < tokens.length && peek() !== 'OR' && peek() !== ')') {
      if (peek() === 'AND') at++;
      operands.push(single(depth));
    }
    return join('and', operands);
  }

  function single(depth: number): Expression {
    const previous = tokens[at - 1];
    const token = tokens[at++];
    if (token?.kind === 'text' || token?.kind === 'tag' || token?.kind === 'filter') return token;
    if (token?.kind !== 'NOT' && token?.kind !== '(') {
      const culprit = previous ?? token ?? { start: 0, end: 0 };
      const word = text.slice(culprit.start, culprit.end);
      throw new QueryError(
        `Something to search for must come ${previous ? 'after' : 'before'} ${word}.`,
        culprit,
      );
    }
    if (depth === MAX_DEPTH) throw new QueryError('The search is nested too deeply.', token);
    if (token.kind === 'NOT') return { kind: 'not', operand: single(depth + 1) };
    const inner = either(depth + 1);
    if (tokens[at++]?.kind !== ')') throw new QueryError('This bracket is never closed.', token);
    return inner;
  }

  if (tokens.length === 0) return { kind: 'and', operands: [] };
  const expression = either(0);
  const extra = tokens[at];
  if (extra) throw new QueryError('This bracket closes nothing.', extra);
  return expression;
}

const join = (kind: 'and' | 'or', operands: Expression[]): Expression =>
  operands.length === 1 && operands[0] ? operands[0] : { kind, operands };
