import { BehaviorSubject, distinctUntilChanged, map, type Observable } from 'rxjs';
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
  savedSearches: z.array(z.object({ name: z.string(), query: z.string() })).catch([]),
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
});
export type WorkspaceState = z.infer<typeof workspaceSchema>;

/** How the window was left: it is saved on every change and comes back at the next start. */
export class Workspace {
  readonly state$: BehaviorSubject<WorkspaceState>;

  constructor(
    saved: string | null,
    private readonly save: (json: string) => void,
  ) {
    this.state$ = new BehaviorSubject(workspaceSchema.parse(readObject(saved)));
  }

  get state(): WorkspaceState {
    return this.state$.value;
  }

  update(patch: Partial<WorkspaceState>): void {
    if (Object.entries(patch).every(([key, value]) => this.state[key] === value)) return;
    this.state$.next({ ...this.state, ...patch });
    this.save(JSON.stringify(this.state));
  }

  watch<Key extends keyof WorkspaceState>(key: Key): Observable<WorkspaceState[Key]> {
    return this.state$.pipe(
      map((state) => state[key]),
      distinctUntilChanged(),
    );
  }
}

function readObject(json: string | null): object {
  try {
    return z.looseObject({}).parse(JSON.parse(json ?? '{}'));
  } catch {
    return {};
  }
}
