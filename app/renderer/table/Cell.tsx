import type { FocusEvent, KeyboardEvent, ReactNode } from 'react';
import { readField, tagKeyOf, type Field } from '../../shared/notes/fields';
import { countComments, createdAt, updatedAt, type Note } from '../../shared/notes/note';
import { getTag } from '../../shared/notes/tags';
import { Distance } from '../list/Distance';
import { StatusIcon } from '../note/Status';
import { useDraft } from '../note/use-draft';
import { DISTANCE } from '../search/ordering';
import { useApp } from '../shell/context';
import { SuggestInput } from '../ui/SuggestInput';
import { Time } from '../ui/Time';
import { columnName } from './columns';

export function CellValue({ note, column }: { note: Note; column: string }): ReactNode {
  switch (column) {
    case 'status':
      return (
        <>
          <StatusIcon status={note.status} />
          <span aria-hidden>{note.status}</span>
        </>
      );
    case 'created':
    case 'updated':
      return <Time at={column === 'created' ? createdAt(note) : updatedAt(note)} brief />;
    case 'comments':
      return countComments(note);
    case DISTANCE:
      return <Distance to={note} />;
    case 'version':
      return note.version;
    default: {
      const key = tagKeyOf(column);
      return (
        <span className="truncate" dir="auto">
          {key === null ? note.description.slice(0, 300) : getTag(note.tags, key)}
        </span>
      );
    }
  }
}

interface CellEditorProps {
  note: Note;
  field: Field;
  /** The row that Enter moves on to. */
  next: number | undefined;
  onDone: (next: number | undefined) => void;
  onLeave: () => void;
}

/** Edits the same draft as the note panel's field does. */
export function CellEditor({ note, field, next, onDone, onLeave }: CellEditorProps): ReactNode {
  const { editor, vocabulary, toasts } = useApp();
  const key = tagKeyOf(field);
  const { props } = useDraft(note, field, {
    current: readField(note, field),
    finish: (draft) => {
      const fault =
        key === null ? editor.finishDescription(note, draft) : editor.finishTag(note, key, draft);
      if (fault) toasts.error(fault);
      return fault;
    },
    onEnter: () => {
      onDone(next);
    },
  });
  const shared = {
    ...props,
    className: 'field',
    'aria-label': `Edit ${columnName(field)}`,
    autoFocus: true,
    onFocus: ({ target }: FocusEvent<HTMLInputElement | HTMLTextAreaElement>) => {
      // A stray key should not replace a whole description.
      if (key === null) target.setSelectionRange(target.value.length, target.value.length);
      else target.select();
    },
    onKeyDown: (event: KeyboardEvent<HTMLInputElement | HTMLTextAreaElement>) => {
      props.onKeyDown(event);
      if (event.key === 'Escape') onDone(undefined);
    },
    onBlur: (event: FocusEvent<HTMLInputElement | HTMLTextAreaElement>) => {
      props.onBlur(event);
      if (document.activeElement !== event.target) onLeave();
    },
  };
  return key === null ? (
    <textarea {...shared} />
  ) : (
    <SuggestInput {...shared} suggest={vocabulary.suggestValue(key)} />
  );
}
