import { Move } from 'lucide-react';
import type { ReactNode } from 'react';
import { parsePosition } from '../../shared/notes/coordinates';
import { positionValue } from '../../shared/notes/fields';
import type { Note } from '../../shared/notes/note';
import { formatPosition } from '../../shared/notes/position';
import { CommandButton } from '../commands/CommandButton';
import { useApp, useFocusTarget } from '../shell/context';
import { Fault } from '../ui/Fault';
import { useDraft } from './use-draft';

export interface NoteFieldProps {
  note: Note;
  readOnly: boolean;
}

export function DescriptionField({ note, readOnly }: NoteFieldProps): ReactNode {
  const { editor, focus } = useApp();
  const { draft, fault, props } = useDraft(note, 'description', {
    current: note.description,
    finish: (typed) => editor.finishDescription(note, typed),
    onEnter: () => {
      focus.request('list');
    },
  });
  return (
    <>
      <textarea
        {...props}
        ref={useFocusTarget('description')}
        className="field note-description"
        aria-label="Description"
        placeholder="What is here?"
        dir="auto"
        readOnly={readOnly}
      />
      <Fault>{fault}</Fault>
      {draft && draft.before !== note.description && (
        <p className="field-hint tone-warning">
          This was changed while you were typing. Your text will be kept beside theirs, as a
          conflict to settle.
        </p>
      )}
    </>
  );
}

export function PositionField({ note, readOnly }: NoteFieldProps): ReactNode {
  const { editor } = useApp();
  const { fault, props } = useDraft(note, 'position', {
    current: positionValue(note),
    shown: formatPosition(note),
    finish: (typed) => {
      const position = parsePosition(typed.text);
      return typeof position === 'string'
        ? position
        : editor.finish(note, 'Move note', 'position', positionValue(position), typed);
    },
  });
  return (
    <div>
      <div className="note-position">
        <label htmlFor="note-position">Position</label>
        <input
          {...props}
          id="note-position"
          className="field"
          spellCheck={false}
          readOnly={readOnly}
        />
        <CommandButton command="moveNote" icon={Move} />
      </div>
      <Fault>{fault}</Fault>
    </div>
  );
}
