import type { FastifyRequest } from 'fastify';
import type { z } from 'zod';
import { ApiError } from '../../errors';
import { readBody, type Pair } from './body';

export type Parameters = Readonly<Record<string, unknown>>;

/** Rails spells an object's members `tags[survey]`, and a list's `tag[]`. */
const NESTED = /^(\w+)(\[.*)$/s;
const MEMBER = /^\[((?:(?!\]\[).)+)\]$/s;

/** Null stands for brackets that name no single member, which no schema takes for an object. */
function nest(pairs: readonly Pair[]): Record<string, unknown> | null {
  const members = pairs.map(([brackets, value]) => [MEMBER.exec(brackets)?.[1], value] as const);
  return members.every((member): member is Pair => member[0] !== undefined)
    ? Object.fromEntries(members)
    : null;
}

function toTagFilter([brackets, value]: Pair): unknown {
  const key = MEMBER.exec(brackets)?.[1];
  if (key === undefined || typeof value !== 'string') return brackets === '[]' ? value : null;
  return value === '' ? key : `${key}=${value}`;
}

/**
 * Reads the body, the query string and the path, in rising rank. Of a repeated parameter the last
 * stands, except for `tag`. An empty one counts as absent, except for `text`.
 */
export async function readParameters(request: FastifyRequest): Promise<Parameters> {
  const query = new URLSearchParams(/\?.*/s.exec(request.url)?.[0]);
  const path = Object.entries(request.params as Record<string, string>);
  const [plain, nested] = [new Map<string, unknown>(), new Map<string, Pair[]>()];
  const tag: unknown[] = [];
  for (const [name, value] of [...(await readBody(request)), ...query, ...path]) {
    if (value === null) continue;
    const [, stem, brackets = ''] = NESTED.exec(name) ?? [];
    if (stem === 'tag') tag.push(toTagFilter([brackets, value]));
    else if (stem) {
      if (!nested.has(stem)) nested.set(stem, []);
      nested.get(stem)?.push([brackets, value]);
    } else if (value === '' && name !== 'text') continue;
    else if (name === 'tag') tag.push(value);
    else plain.set(name, value);
  }
  if (plain.has('tags') && nested.has('tags'))
    throw new ApiError(400, 'Give the tags either as tags=JSON or as tags[key]=value, not both.');
  const objects = [...nested].map(([stem, pairs]): Pair => [stem, nest(pairs)]);
  return Object.fromEntries([...objects, ...plain, ['tag', tag] as const]);
}

export function checkParameters<T>(given: Parameters, schema: z.ZodType<T>): T {
  const parsed = schema.safeParse(given, { error: () => 'must be text' });
  if (parsed.success) return parsed.data;
  const issue = parsed.error.issues[0];
  const name = String(issue?.path[0]);
  const fault = given[name] === undefined ? 'is required' : issue?.message;
  throw new ApiError(400, `The parameter ${name} ${fault ?? 'is not valid'}.`);
}
