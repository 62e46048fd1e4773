import { z } from 'zod';
import { ownerSchema } from '../sync/owner';
import { idSchema } from './schema';

/** What a desktop stores about each change of its own, beside the change's parts. */
export const changeHeaderSchema = z.object({
  id: idSchema,
  label: z.string(),
  client: z.string(),
  madeAt: z.number(),
  /** Its place among this desktop's changes. A counter, because clocks get set back. */
  order: z.number(),
  kind: z.enum(['edit', 'undo', 'redo', 'resend', 'redaction', 'publication']),
  /** The change that an undo or a redo takes back. */
  reverts: idSchema.optional(),
  notes: z.int().nonnegative(),
  parts: z.int().nonnegative(),
  /** Which run of the server's history its bases count in. */
  lineage: z.string(),
  /** The only team that it is shown in and sent to. */
  team: ownerSchema.optional(),
  /** A held change is neither shown nor sent until the user retries it. */
  state: z.enum(['waiting', 'held', 'confirmed']),
  /** Why it is held. */
  reason: z.string().optional(),
});

export type ChangeHeader = Readonly<z.infer<typeof changeHeaderSchema>>;

export const isUndoable = ({ kind }: ChangeHeader): boolean =>
  kind === 'edit' || kind === 'undo' || kind === 'redo';
