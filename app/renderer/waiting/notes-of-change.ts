import { Refusal, type Edit } from '../../shared/changes/change';
import type { ChangeHeader } from '../../shared/changes/header';
import { applyEdit } from '../../shared/changes/merge';
import type { Note } from '../../shared/notes/note';
import { belongsTo } from '../../shared/sync/owner';
import type { Store } from '../store/store';

/**
 * The notes that a held or set-aside change touches, as they would be if it had its way. Its team's
 * such changes before it are applied too, since one of them may be what creates a note.
 */
export async function notesOfChange(
  store: Store,
  target: ChangeHeader,
  author: string,
): Promise<Note[]> {
  const notes = new Map<string, Note>();
  const isOutOfView = (header: ChangeHeader): boolean =>
    header.state === 'held' ||
    (header.state === 'waiting' && !belongsTo(header, store.outbox.team));
  let edits: Edit[] = [];
  for (const header of store.outbox.headers.filter(
    (other) => isOutOfView(other) && belongsTo(other, target.team) && other.order <= target.order,
  )) {
    const stamp = {
      change: header.id,
      author,
      client: header.client,
      madeAt: header.madeAt,
      receivedAt: null,
    };
    edits = await store.outbox.readEdits(header);
    for (const edit of edits) {
      const note = notes.get(edit.note) ?? store.view.get(edit.note);
      const result = applyEdit(
        note,
        { ...edit, base: note?.version ?? 0 },
        { stamp, role: 'moderator' },
      );
      if (!(result instanceof Refusal)) notes.set(result.id, result);
    }
  }
  return edits.flatMap((edit) => notes.get(edit.note) ?? []);
}
