import { once } from 'node:events';
import { Busboy } from '@fastify/busboy';
import type { FastifyRequest } from 'fastify';
import { ApiError } from '../../errors';

export type Pair = readonly [name: string, value: unknown];

/** Any body arrives as bytes, because JOSM labels an empty one `text/xml`. */
export async function readBody({ body, headers }: FastifyRequest): Promise<Iterable<Pair>> {
  if (!Buffer.isBuffer(body)) return [];
  const text = body.toString();
  if (text.trim() === '') return [];
  const label = headers['content-type'] ?? '';
  const type = label.split(';')[0]?.trim().toLowerCase();
  if (type === 'application/x-www-form-urlencoded') return new URLSearchParams(text);
  if (type === 'multipart/form-data') return readParts(body, label);
  if (type !== 'application/json')
    throw new ApiError(400, 'Send the parameters in the query string, a form or a JSON object.');
  const members = membersOf(text);
  if (!members) throw new ApiError(400, 'The body is not a JSON object.');
  return members;
}

/** A part that is sent as a file counts as its text. Node's own parser refuses .NET's unquoted names. */
async function readParts(body: Buffer, label: string): Promise<Pair[]> {
  const pairs: Pair[] = [];
  try {
    const parser = new Busboy({
      headers: { 'content-type': label },
      isPartAFile: () => false,
      limits: { fieldSize: body.length },
    });
    parser.on('field', (name: string | undefined, value) => pairs.push([name ?? '', value]));
    // It may fail more than once, and an error that nobody hears would end the process.
    parser.on('error', () => undefined);
    const finished = once(parser, 'finish');
    parser.end(body);
    await finished;
    return pairs;
  } catch {
    throw new ApiError(
      400,
      'The multipart body is cut short, or its boundary is not the one in Content-Type.',
    );
  }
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
