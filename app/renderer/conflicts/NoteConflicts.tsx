import { GitMerge } from 'lucide-react';
import type { ReactNode } from 'react';
import { settleConflicts } from '../../shared/changes/edits';
import { readField, type Value } from '../../shared/notes/fields';
import { lastSetBy } from '../../shared/notes/history';
import {
  conflictId,
  isOpenConflict,
  timeOf,
  type Conflict,
  type Note,
  type Trace,
} from '../../shared/notes/note';
import { authorOf, displayValue, fieldName } from '../note/titles';
import { useApp } from '../shell/context';
import { Button } from '../ui/Button';
import { Time } from '../ui/Time';
import './conflicts.css';

export const NoteConflicts = ({ note }: { note: Note }): ReactNode =>
  note.conflicts
    .filter(isOpenConflict)
    .map((conflict) => <ConflictCard key={conflictId(conflict)} note={note} conflict={conflict} />);

function ConflictCard({ note, conflict }: { note: Note; conflict: Conflict }): ReactNode {
  const { editor } = useApp();
  const { field } = conflict;
  const title = `Conflict in ${fieldName(field)}`;
  const side = (value: Value, trace: Trace, action: string): ReactNode => (
    <div className="conflict-side">
      <div>
        <p className="user-text">{displayValue(field, value) ?? <em>removed</em>}</p>
        <p className="field-hint">
          {authorOf(trace)}, <Time at={timeOf(trace)} />
        </p>
      </div>
      <Button
        onPress={() => {
          editor.commit('Settle conflict', [settleConflicts(note, [[conflict, value]])]);
        }}
      >
        {action}
      </Button>
    </div>
  );
  return (
    <section className="conflict tone-warning" aria-label={title}>
      <h3>
        <GitMerge size={14} aria-hidden />
        {title}
      </h3>
      {side(readField(note, field), lastSetBy(note, field), 'Keep')}
      {side(conflict.value, conflict, 'Use instead')}
    </section>
  );
}
