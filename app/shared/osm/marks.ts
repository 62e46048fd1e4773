import { z } from 'zod';
import type { Step } from '../changes/change';
import type { Comment, Note } from '../notes/note';

export const MARK_PREFIX = 'osm.mark.';
const MARK_FORMAT = 1;

/** The `event` of a note's own opening. */
export const OPENING = 'opened';

export const PUBLIC_ACTIONS = ['opened', 'commented', 'closed', 'reopened'] as const;
export type PublicAction = (typeof PUBLIC_ACTIONS)[number];

export const sentMarkSchema = z.object({
  outcome: z.literal('sent'),
  event: z.string(),
  action: z.enum(PUBLIC_ACTIONS),
  /** The public note, and the id that importing it gives. */
  source: z.string(),
  twin: z.string(),
  /** The event's key and time on the site. */
  there: z.string(),
  at: z.number(),
});
export type SentMark = z.infer<typeof sentMarkSchema>;

const markSchema = z.discriminatedUnion('outcome', [
  sentMarkSchema,
  /** It is in a file for JOSM, and will be known by its place and words when it comes back. */
  z.object({
    outcome: z.literal('exported'),
    event: z.string(),
    action: z.enum(PUBLIC_ACTIONS),
    place: z.string(),
    digest: z.string(),
  }),
  /** `offered` takes back a `private` or an `exported`. */
  z.object({ outcome: z.enum(['private', 'offered']), event: z.string() }),
]);

/** What became of one of a note's events, which it names by key. */
export type Mark = z.infer<typeof markSchema>;
export type ExportedMark = Extract<Mark, { outcome: 'exported' }>;

/** With the note's version when it was made. */
export type PlacedMark = Mark & { readonly version: number };

/**
 * A mark is kept as a withdrawn comment. Every release stores those, syncs them, sends them back to a
 * restored server and shows them nowhere; they raise no version, never conflict, and outlast a
 * restore from history. Its change must stay off the undo stack, which would bring the comment out.
 */
export function markSteps(id: string, mark: Mark): Step[] {
  const key = MARK_PREFIX + id;
  return [
    { comment: { text: JSON.stringify({ format: MARK_FORMAT, ...mark }) }, origin: { key } },
    { withdraw: [[key, true]], yields: true, origin: { key: `${MARK_PREFIX}withdraw` } },
  ];
}

export const isMarkStep = ({ origin }: Step): boolean =>
  origin?.key.startsWith(MARK_PREFIX) === true;

const storedSchema = z.object({ format: z.literal(MARK_FORMAT) }).and(markSchema);
const NONE: readonly never[] = [];
const NO_KEYS: ReadonlySet<string> = new Set();
const parsed = new WeakMap<Note['comments'], readonly PlacedMark[]>();

const holdsMark = ({ withdrawn, origin }: Comment): boolean =>
  withdrawn === true && origin?.key.startsWith(MARK_PREFIX) === true;

function readMark({ text, version }: Comment): PlacedMark[] {
  try {
    return [{ ...storedSchema.parse(JSON.parse(text)), version }];
  } catch {
    return [];
  }
}

/** Oldest first. Cheap for a note that has none. */
export function marksOf({ comments }: Note): readonly PlacedMark[] {
  if (!comments.some(holdsMark)) return NONE;
  const marks = parsed.get(comments) ?? comments.filter(holdsMark).flatMap(readMark);
  parsed.set(comments, marks);
  return marks;
}

/** The mark that holds for an event: the latest, but nothing takes back a `sent`. */
export function markOn(note: Note, event: string): PlacedMark | undefined {
  const marks = marksOf(note).filter((mark) => mark.event === event);
  const mark = marks.find(({ outcome }) => outcome === 'sent') ?? marks.at(-1);
  return mark?.outcome === 'offered' ? undefined : mark;
}

/** Set if the note began here and was then published. */
export function openingMark(note: Note): SentMark | undefined {
  const mark = marksOf(note).length > 0 ? markOn(note, OPENING) : undefined;
  return mark?.outcome === 'sent' ? mark : undefined;
}

/** The keys of the site's copies of our own events. One whose original was undone is no copy any more. */
export function echoesIn(note: Note, marks: readonly Mark[] = marksOf(note)): ReadonlySet<string> {
  if (marks.length === 0) return NO_KEYS;
  const undone = note.comments
    .filter(({ withdrawn, redacted }) => withdrawn && !redacted)
    .map(({ origin, stamp }) => origin?.key ?? stamp.change);
  return new Set(
    marks.flatMap((mark) =>
      mark.outcome === 'sent' && mark.action !== 'opened' && !undone.includes(mark.event)
        ? mark.there
        : [],
    ),
  );
}
