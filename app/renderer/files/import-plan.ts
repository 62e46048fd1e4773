import type { Edit } from '../../shared/changes/change';
import { toParts } from '../../shared/changes/parts';
import type { Actor } from '../../shared/changes/permissions';
import { ImportPlanner, type ImportedEdit } from '../../shared/exchange/reimport';
import type { NoteView } from '../store/view';

export interface ImportedPart {
  readonly json: string;
  readonly edits: readonly ImportedEdit[];
}

export interface ImportPlan {
  readonly edits: readonly Edit[];
  readonly parts: string[];
  readonly added: number;
  readonly updated: number;
  readonly unchanged: number;
}

export const areAllNew = (edits: readonly ImportedEdit[], view: NoteView): boolean =>
  edits.every((edit) => !edit.row && !view.get(edit.note));

/** What a file would change, given the notes that are here now. */
export function planImport(
  file: readonly ImportedPart[],
  view: NoteView,
  actor: Actor,
): ImportPlan {
  const planner = new ImportPlanner(actor);
  const kept: (readonly Edit[])[] = [];
  const parts: string[] = [];
  for (const { json, edits } of file) {
    const isAllNew = areAllNew(edits, view);
    if (isAllNew) planner.added += edits.length;
    const planned = isAllNew
      ? edits
      : edits.flatMap((edit) => planner.plan(edit, view.get(edit.note)) ?? []);
    kept.push(planned);
    parts.push(...(isAllNew ? [json] : toParts(planned)));
  }
  const { added, updated, unchanged } = planner;
  return { edits: ([] as Edit[]).concat(...kept), parts, added, updated, unchanged };
}
