import type { Edit } from '../../shared/changes/change';
import { toParts } from '../../shared/changes/parts';
import type { Actor } from '../../shared/changes/permissions';
import { ImportPlanner, type ImportedEdit } from '../../shared/exchange/reimport';
import type { Note } from '../../shared/notes/note';

/** Gives the note that one which arrives with this id is, if it is here. */
export type FindNote = (id: string) => Note | undefined;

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

export const areAllNew = (edits: readonly ImportedEdit[], find: FindNote): boolean =>
  edits.every((edit) => !edit.row && !find(edit.note));

/** What a file would change, given the notes that are here now. */
export function planImport(
  file: readonly ImportedPart[],
  find: FindNote,
  actor: Actor,
): ImportPlan {
  const planner = new ImportPlanner(actor);
  const kept: (readonly Edit[])[] = [];
  const parts: string[] = [];
  for (const { json, edits } of file) {
    const isAllNew = areAllNew(edits, find);
    if (isAllNew) planner.added += edits.length;
    const planned = isAllNew
      ? edits
      : edits.flatMap((edit) => planner.plan(edit, find(edit.note)) ?? []);
    kept.push(planned);
    parts.push(...(isAllNew ? [json] : toParts(planned)));
  }
  const { added, updated, unchanged } = planner;
  return { edits: ([] as Edit[]).concat(...kept), parts, added, updated, unchanged };
}
