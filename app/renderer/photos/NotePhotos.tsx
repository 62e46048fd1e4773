import type { ReactNode } from 'react';
import type { Note } from '../../shared/notes/note';
export function NotePhotos(_props: { note: Note; readOnly: boolean }): ReactNode {
  return null;
}
