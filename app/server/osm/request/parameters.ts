import type { FastifyRequest } from 'fastify';
import type { z } from 'zod';
import { ApiError } from '../../errors';

/** Any body arrives as text, because JOSM labels an empty one `text/xml`. */
function bodyPairs(request: FastifyRequest): Iterable<[string, unknown]> {
  const { body } = request;
  if (typeof body !== 'string' || body.trim() === '') return [];
  const type = request.headers['content-type']?.split(';')[0]?.trim().toLowerCase();
  if (type === 'application/x-www-form-urlencoded') return new URLSearchParams(body);
  if (type !== 'application/json')
    throw new ApiError(400, 'Send the parameters in the query string, a form or a JSON object.');
  const members = membersOf(body);
  if (!members) throw new ApiError(400, 'The body is not a JSON object.');
  return members;
}

/** Null unless the text is a JSON object. */
export function membersOf(text: string): [string, unknown][] | null {
  try {
    const value: unknown = JSON.parse(text);
    return value && typeof value === 'object' && !Array.isArray(value)
      ? Object.entries(value)
      : null;
  } catch {
    return null;
  }
}

/**
 * Reads the body, the query string and the path, in rising rank. Of a repeated parameter the last
 * stands, except for `tag`. An empty one counts as absent, except for `text`.
 */
export function readParameters<T>(request: FastifyRequest, schema: z.ZodType<T>): T {
  const query = new URLSearchParams(/\?.*/s.exec(request.url)?.[0]);
  const path = Object.entries(request.params as Record<string, string>);
  const pairs = [...bodyPairs(request), ...query, ...path].filter(
    ([name, value]) => value !== null && (value !== '' || name === 'text'),
  );
  const input: Record<string, unknown> = Object.fromEntries(pairs);
  input.tag = pairs.filter(([name]) => name === 'tag').map(([, value]) => value);
  const parsed = schema.safeParse(input);
  if (parsed.success) return parsed.data;
  const issue = parsed.error.issues[0];
  const name = String(issue?.path[0]);
  const fault = input[name] === undefined ? 'is required' : issue?.message;
  throw new ApiError(400, `The parameter ${name} ${fault ?? 'is not valid'}.`);
}
