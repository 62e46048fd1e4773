import type { ReactNode } from 'react';
import { conflictId, isOpenConflict, type Note } from '../../shared/notes/note';
import { useWorkspace } from '../shell/context';
import { draftIn } from '../workspace/drafts';
import { ConflictCard, thirdValueDraft } from './ConflictCard';

export function NoteConflicts({ note }: { note: Note }): ReactNode {
  const drafts = useWorkspace('drafts');
  // A conflict that someone else settles stays here while a third value is half typed for it.
  return note.conflicts
    .filter(
      (conflict) => isOpenConflict(conflict) || draftIn(drafts, note.id, thirdValueDraft(conflict)),
    )
    .map((conflict) => <ConflictCard key={conflictId(conflict)} note={note} conflict={conflict} />);
}
