import { z } from 'zod';
import { toAsciiJson } from '../ascii-json';
import { STATUSES, type Conflict, type Note, type Stamp, type Trace } from '../notes/note';
import { checkpointSchema, type Checkpoint } from './protocol';

/** One reply to a pull: whole notes, in the order of their last update. */
export interface Page {
  readonly checkpoint: Checkpoint;
  /** How many notes are left after this page; 0 on the last. */
  readonly remaining: number;
  /** On the last page only: those of the awaited changes that the pulled state now contains. */
  readonly contains: readonly string[];
  readonly notes: readonly Note[];
}

/** `encoded` spares encoding the page's notes again. */
export const encodePage = ({ notes, ...head }: Page, encoded = encodeNotes(notes)): string =>
  `${toAsciiJson(JSON.stringify(head)).slice(0, -1)},${encoded.slice(1)}`;

/** One change stamps many notes, so the JSON lists each stamp once and traces give its index. */
export function encodeNotes(whole: readonly Note[]): string {
  const stamps: Stamp[] = [];
  const indexes = new Map<string, number>();
  const indexOf = (stamp: Stamp): number => {
    let index = indexes.get(stamp.change);
    if (index === undefined) indexes.set(stamp.change, (index = stamps.push(stamp) - 1));
    return index;
  };
  const encodeTrace = (trace: Trace): object => ({ ...trace, stamp: indexOf(trace.stamp) });
  const encodeConflict = (conflict: Conflict): object => ({
    ...encodeTrace(conflict),
    settledBy: conflict.settledBy && indexOf(conflict.settledBy),
  });
  const notes = whole.map((note) => ({
    ...note,
    history: note.history.map(encodeTrace),
    comments: note.comments.map(encodeTrace),
    conflicts: note.conflicts.map(encodeConflict),
  }));
  return toAsciiJson(JSON.stringify({ stamps, notes }));
}

const value = z.string().nullable();
const tags = z.array(z.tuple([z.string(), z.string()]));
const traceShape = {
  stamp: z.int(),
  origin: z
    .object({
      key: z.string(),
      name: z.string().optional(),
      uid: z.number().optional(),
      at: z.number().optional(),
    })
    .optional(),
};

/** Checks shape only, and lets members pass that a later server adds. */
export const wirePageSchema = z.object({
  checkpoint: checkpointSchema,
  remaining: z.int(),
  contains: z.array(z.string()),
  stamps: z.array(
    z.object({
      change: z.string(),
      author: z.string(),
      client: z.string(),
      madeAt: z.number(),
      receivedAt: z.number(),
    }),
  ),
  notes: z.array(
    z.object({
      id: z.string(),
      number: z.int(),
      seq: z.int(),
      source: z.string().optional(),
      redactedAt: z.number().optional(),
      version: z.int(),
      status: z.enum(STATUSES),
      description: z.string(),
      lat: z.int(),
      lon: z.int(),
      tags,
      photos: tags.optional(),
      history: z
        .array(
          z.object({ ...traceShape, before: z.array(z.tuple([z.string(), value])).optional() }),
        )
        .min(1),
      comments: z.array(
        z.object({ ...traceShape, version: z.int(), text: z.string(), tags: tags.optional() }),
      ),
      conflicts: z.array(
        z.object({
          ...traceShape,
          version: z.int(),
          field: z.string(),
          base: value,
          value,
          settledBy: z.int().optional(),
        }),
      ),
    }),
  ),
});
export type WirePage = z.infer<typeof wirePageSchema>;

const NOTE_SAMPLE = 20;

/**
 * What a desktop checks of a reply: the page, and its first notes. That tells a server of ours from
 * anything else that answers, and checking every note would take longer than parsing it.
 */
export const pageReplySchema = wirePageSchema.extend({
  notes: z.preprocess(
    (notes) => (Array.isArray(notes) ? notes.slice(0, NOTE_SAMPLE) : notes),
    wirePageSchema.shape.notes,
  ),
});

interface Stamped {
  stamp: number | Stamp;
  settledBy?: number | Stamp;
}

/** Turns parsed JSON into a page in place: at start-up, copying would cost more than parsing. */
export function revivePage(wire: WirePage): Page {
  const stampAt = (index: number | Stamp): Stamp => {
    const stamp = wire.stamps[index as number];
    if (!stamp) throw new Error('A page names a stamp that it does not hold');
    return stamp;
  };
  const revive = (traces: Stamped[]): void => {
    for (const trace of traces) {
      trace.stamp = stampAt(trace.stamp);
      if (trace.settledBy !== undefined) trace.settledBy = stampAt(trace.settledBy);
    }
  };
  for (const note of wire.notes) {
    revive(note.history);
    revive(note.comments);
    revive(note.conflicts);
  }
  const { checkpoint, remaining, contains } = wire;
  return { checkpoint, remaining, contains, notes: wire.notes as unknown as Note[] };
}

/** For pages that were checked when they arrived. */
export const decodePage = (json: string): Page => revivePage(JSON.parse(json) as WirePage);
