import type { Edit } from '../../shared/changes/change';
import { toParts } from '../../shared/changes/parts';
import type { Actor } from '../../shared/changes/permissions';
import { narrowImport } from '../../shared/exchange/reimport';
import type { NoteView } from '../store/view';

export interface ImportedPart {
  readonly json: string;
  readonly edits: readonly Edit[];
}

export interface ImportPlan {
  readonly edits: readonly Edit[];
  readonly parts: string[];
  readonly added: number;
  readonly updated: number;
  readonly unchanged: number;
}

/** What a file would change, given the notes that are here now. */
export function planImport(
  file: readonly ImportedPart[],
  view: NoteView,
  actor: Actor,
): ImportPlan {
  const kept: (readonly Edit[])[] = [];
  const parts: string[] = [];
  let [added, unchanged] = [0, 0];
  for (const { json, edits } of file) {
    if (edits.every((edit) => !view.get(edit.note))) {
      added += edits.length;
      kept.push(edits);
      parts.push(json);
      continue;
    }
    const narrowed = edits.flatMap((edit) => {
      const note = view.get(edit.note);
      if (!note) added++;
      return note ? (narrowImport(edit, note, actor) ?? []) : edit;
    });
    unchanged += edits.length - narrowed.length;
    kept.push(narrowed);
    parts.push(...toParts(narrowed));
  }
  const edits = kept.flat();
  return { edits, parts, added, updated: edits.length - added, unchanged };
}
