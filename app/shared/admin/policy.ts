import { z } from 'zod';
import { readAddress, type Address } from '../maps/address';
import { boundsSchema, MAX_NAME_LENGTH, zoomSchema } from '../maps/map';
import type { Bounds } from '../notes/geography';
import { toTags, type Tag, type Tags } from '../notes/tags';
import { tagFault } from '../notes/text';
import { normaliseServerUrl } from '../sync/invite';
import { jsonFault } from './json-fault';

const POLICY_FORMAT = 1;

export interface PolicySource {
  readonly name: string;
  readonly url: Address;
  readonly attribution: string;
  readonly maxZoom: number;
  readonly bounds?: Bounds;
  readonly shown: boolean;
}

/** What an admin has preset. A locked part cannot be changed by the user. */
export interface Policy {
  /** Locked with no address, which no file can say, it holds a desktop to the server that it has. */
  readonly server?: { readonly url?: string; readonly locked: boolean };
  readonly maps?: { readonly sources: readonly PolicySource[]; readonly locked: boolean };
  readonly openstreetmap?: {
    /** The site, such as https://www.openstreetmap.org. */
    readonly url?: string;
    readonly clientId?: string;
    readonly locked: boolean;
  };
  readonly defaultTags?: { readonly tags: Tags; readonly locked: boolean };
  readonly updates?: { readonly feed: string };
}

function refuse(context: z.RefinementCtx, message: string): never {
  context.addIssue({ code: 'custom', message });
  return z.NEVER;
}

/** An object in which an unknown member is a fault, since a typo would otherwise lift a lock. */
const members = <Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> =>
  z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? `has the unknown member “${issue.keys[0] ?? ''}”. It may have: ${Object.keys(shape).join(', ')}.`
        : undefined,
  });

const NO_ADDRESS = 'must be an address that starts with https:// or http://, with no password.';
const locked = z.boolean().default(false);
const site = z
  .string()
  .transform((url, context) => normaliseServerUrl(url) ?? refuse(context, NO_ADDRESS));

const sourceSchema = members({
  name: z.string().trim().min(1).max(MAX_NAME_LENGTH),
  url: z.string().transform((url, context) => {
    const address = readAddress(url.trim());
    return typeof address === 'string' ? refuse(context, `cannot be used. ${address}`) : address;
  }),
  attribution: z.string().trim().max(300).default(''),
  maxZoom: zoomSchema.default(19),
  bounds: boundsSchema
    .refine(([west, south, east, north]) => west < east && south < north, {
      error: 'must be [west, south, east, north].',
    })
    .optional(),
  shown: z.boolean().default(false),
});

/** Not `z.record`, which drops the key `__proto__`. */
const tagsSchema = z.unknown().transform((tags, context) => {
  if (typeof tags !== 'object' || tags === null || Array.isArray(tags))
    return refuse(context, 'must be an object of keys and values.');
  const pairs: Tag[] = [];
  for (const [key, value] of Object.entries(tags)) {
    if (typeof value !== 'string') return refuse(context, `needs the value of “${key}” in quotes.`);
    const [ofKey, ofValue] = [tagFault(key), tagFault(value)];
    if (ofKey) return refuse(context, `has a key that ${ofKey}.`);
    if (ofValue) return refuse(context, `has a value for “${key}” that ${ofValue}.`);
    pairs.push([key, value]);
  }
  return toTags(pairs);
});

const policySchema = members({
  format: z.literal(POLICY_FORMAT, `must be ${POLICY_FORMAT}.`),
  server: members({ url: site, locked }).optional(),
  maps: members({
    sources: z
      .array(sourceSchema)
      .refine((sources) => new Set(sources.map(({ name }) => name)).size === sources.length, {
        error: 'has two sources of one name.',
      })
      .default([]),
    locked,
  }).optional(),
  openstreetmap: members({
    url: site.optional(),
    clientId: z.string().trim().min(1).max(200).optional(),
    locked,
  }).optional(),
  defaultTags: members({ tags: tagsSchema, locked }).optional(),
  updates: members({ feed: z.string().refine(normaliseServerUrl, NO_ADDRESS) }).optional(),
});

const KINDS: Readonly<Record<string, string>> = {
  boolean: 'true or false, without quotes',
  string: 'text in quotes',
  number: 'a number',
  int: 'a whole number',
  array: 'a list in [ ]',
  tuple: 'a list in [ ]',
  object: 'an object in { }',
};

/** The rest of a sentence about the member. */
function wordsFor(issue: z.core.$ZodRawIssue): string {
  if (issue.code === 'invalid_type')
    return issue.input === undefined
      ? 'is missing.'
      : `must be ${KINDS[issue.expected] ?? issue.expected}.`;
  if (issue.code !== 'too_big' && issue.code !== 'too_small') return 'is not valid.';
  const limit = issue.code === 'too_big' ? `at most ${issue.maximum}` : `at least ${issue.minimum}`;
  if (issue.origin === 'string')
    return issue.code === 'too_big' ? `must have ${limit} characters.` : 'is empty.';
  return issue.origin === 'array' ? `must have ${limit} items.` : `must be ${limit}.`;
}

/** Returns the fault as text, with its line or member. */
export function parsePolicy(text: string): Policy | string {
  const json = text.replace(/^\uFEFF/, '');
  if (json.trim() === '') return 'The file is empty.';
  const fault = jsonFault(json);
  if (fault) return fault;
  let value: unknown;
  try {
    value = JSON.parse(json);
  } catch {
    return 'The file is not valid JSON.';
  }
  const newer = z.object({ format: z.int().gt(POLICY_FORMAT) }).safeParse(value).data;
  if (newer)
    return `It is written for a newer Cairn (format ${newer.format}; this one reads ${POLICY_FORMAT}). Update Cairn.`;
  const { data, error } = policySchema.safeParse(value, { error: wordsFor });
  if (data) {
    const { format, ...policy } = data;
    return policy;
  }
  // A misspelt member is also a missing one, and its spelling is the more useful news.
  const issue = error.issues.find(({ code }) => code === 'unrecognized_keys') ?? error.issues[0];
  return `${z.core.toDotPath(issue?.path ?? []) || 'The file'} ${issue?.message ?? 'is not valid.'}`;
}

/** The text of a file in UTF-8, or in the UTF-16 that Windows tools write. Null if it is neither. */
export function decodePolicy(bytes: Uint8Array): string | null {
  const [first, second] = bytes;
  let encoding = 'utf-8';
  if (first === 0xff || second === 0) encoding = 'utf-16le';
  else if (first === 0xfe || first === 0) encoding = 'utf-16be';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return null;
  }
}
