import { ApiError } from '../../errors';
import type { Parameters } from './parameters';

export const MEDIA_TYPES = {
  xml: 'application/xml',
  json: 'application/json',
  gpx: 'application/gpx+xml',
  rss: 'application/rss+xml',
} as const;
export type Format = keyof typeof MEDIA_TYPES;

const SUFFIX = /^([^?]*)\.([a-z]\w{0,15})(?=\?|$)/i;

export const withoutSuffix = (url: string): string => url.replace(SUFFIX, '$1');

/** The suffix, or else the parameter that stands for one. */
export const namedFormat = (url: string, { format }: Parameters): string | undefined =>
  SUFFIX.exec(url)?.[2] ?? (typeof format === 'string' ? format : undefined);

const ACCEPTED = new Map<string, Format>([
  ['application/xml', 'xml'],
  ['text/xml', 'xml'],
  ['application/json', 'json'],
  ['application/*', 'xml'],
  ['*/*', 'xml'],
]);

function acceptedFormat(header: string): Format | undefined {
  const ranges = header.split(',').map((range) => ({
    type: range.split(';')[0]?.trim().toLowerCase() ?? '',
    weight: Number(/;\s*q=([\d.]+)/i.exec(range)?.[1] ?? 1),
  }));
  // Java's default header, which JOSM sends, is malformed in this way.
  if (ranges.some(({ type }) => !/^[\w.+*-]+\/[\w.+*-]+$/.test(type))) return 'xml';
  const isWild = (type: string): number => Number(type.endsWith('*'));
  const [best] = ranges
    .filter(({ type, weight }) => weight > 0 && ACCEPTED.has(type))
    .sort((a, b) => b.weight - a.weight || isWild(a.type) - isWild(b.type));
  return best && ACCEPTED.get(best.type);
}

/** A named format decides; without one, Accept does, unless the route has only one format. */
export function chooseFormat<F extends Format>(
  offered: readonly F[],
  named: string | undefined,
  accept = '',
): F {
  const asked = named ?? (offered.length === 1 ? offered[0] : acceptedFormat(accept));
  const format = offered.find((candidate) => candidate === asked);
  if (format) return format;
  const suffixes = offered.map((name) => `.${name}`).join(', ');
  throw new ApiError(406, `This route does not have that format. It has ${suffixes}.`);
}
