import type { ReactNode } from 'react';
import type { Note } from '../../shared/notes/note';
export function NoteBearing(_props: { note: Note }): ReactNode {
  return null;
}
