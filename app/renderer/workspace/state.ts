import { z } from 'zod';
import { templateDraftSchema } from '../../shared/templates/form';
import { keptTemplateSchema } from '../../shared/templates/reconcile';

const FORMAT = 1;

const draftSchema = z.object({
  text: z.string(),
  /** The field's value, and the note's confirmed version, when the typing began. */
  before: z.string().nullable(),
  base: z.int(),
});
export type Draft = z.infer<typeof draftSchema>;

const savedSearchSchema = z.object({ name: z.string(), query: z.string() });

/** A member that cannot be read falls back alone, and those of a later release are carried along. */
const workspaceSchema = z.looseObject({
  format: z.int().catch(FORMAT),
  listWidth: z.number().catch(330),
  panelWidth: z.number().catch(380),
  camera: z
    .object({ lon: z.number(), lat: z.number().min(-90).max(90), zoom: z.number() })
    .catch({ lon: 10, lat: 25, zoom: 0.6 }),
  query: z.string().catch(''),
  show: z.enum(['visible', 'open', 'closed', 'hidden']).catch('visible'),
  sort: z
    .object({ by: z.string(), descending: z.boolean() })
    .catch({ by: 'created', descending: true }),
  savedSearches: z.array(savedSearchSchema).catch([]),
  listTab: z.enum(['notes', 'tags']).catch('notes'),
  showTable: z.boolean().catch(false),
  tableHeight: z.number().catch(380),
  /** Null until the user chooses some. */
  columns: z
    .array(z.object({ id: z.string(), width: z.number() }))
    .nullable()
    .catch(null),
  colourBy: z.string().nullable().catch(null),
  tagsAsText: z.boolean().catch(false),
  panelTab: z.enum(['note', 'history']).catch('note'),
  activeNote: z.string().nullable().catch(null),
  /** A comment for many notes, until it is applied. */
  bulkComment: z.string().catch(''),
  templates: z.array(keptTemplateSchema).catch([]),
  /** The template that is being typed. */
  templateDraft: templateDraftSchema.nullable().catch(null),
  /** Half-typed text, by note and field. */
  drafts: z.record(z.string(), draftSchema).catch({}),
  /** Templates, saved searches and texts that could not be read, kept as they were found. */
  unreadable: z.array(z.unknown()).catch([]),
});
export type WorkspaceState = z.infer<typeof workspaceSchema>;

function readObject(json: string | null): Record<string, unknown> {
  try {
    return z.looseObject({}).parse(JSON.parse(json ?? '{}'));
  } catch {
    return {};
  }
}

/** One unreadable entry of a list costs no other, and is itself set aside rather than dropped. */
export function parseWorkspace(json: string | null): { state: WorkspaceState; setAside: number } {
  const stored = readObject(json);
  const unreadable: unknown[] = [];
  const keepReadable = (list: unknown, schema: z.ZodType): unknown[] =>
    [list ?? []].flat().filter((entry) => {
      const { success } = schema.safeParse(entry);
      if (!success) unreadable.push(entry);
      return success;
    });
  const drafts = Object.entries(stored.drafts ?? {});
  const state = workspaceSchema.parse({
    ...stored,
    templates: keepReadable(stored.templates, keptTemplateSchema),
    savedSearches: keepReadable(stored.savedSearches, savedSearchSchema),
    drafts: Object.fromEntries(
      keepReadable(drafts, z.tuple([z.string(), draftSchema])) as [string, Draft][],
    ),
  });
  return {
    state: { ...state, unreadable: [...state.unreadable, ...unreadable] },
    setAside: unreadable.length,
  };
}
