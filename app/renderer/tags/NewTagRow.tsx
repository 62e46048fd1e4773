import { useRef, useState, type FocusEvent, type KeyboardEvent, type ReactNode } from 'react';
import { tagField } from '../../shared/notes/fields';
import type { Note } from '../../shared/notes/note';
import { getTag } from '../../shared/notes/tags';
import { useDraft } from '../note/use-draft';
import { useApp, useFocusTarget } from '../shell/context';
import { SuggestInput } from '../ui/SuggestInput';
import { FaultRow } from './TagRow';

const [KEY_DRAFT, VALUE_DRAFT] = ['new key', 'new value'];

/** The last row, where a tag is typed as key, Tab, value, or in one go as key=value. */
export function NewTagRow({
  note,
  onDuplicate,
}: {
  note: Note;
  onDuplicate: (key: string) => void;
}): ReactNode {
  const { editor, drafts, focus, vocabulary } = useApp();
  const valueElement = useRef<HTMLInputElement>(null);
  const [fault, setFault] = useState<string | null>(null);
  const keyInput = useDraft(note, KEY_DRAFT, { current: null }).props;
  const valueInput = useDraft(note, VALUE_DRAFT, { current: null }).props;

  const typedTag = (): [key: string, value: string] => {
    const [key = '', value = ''] = [KEY_DRAFT, VALUE_DRAFT].map(
      (name) => drafts.get(note.id, name)?.text.trim() ?? '',
    );
    const equals = value ? -1 : key.indexOf('=');
    return equals > 0 ? [key.slice(0, equals).trim(), key.slice(equals + 1).trim()] : [key, value];
  };

  /** Returns whether the row was complete, even if what it held was refused. */
  const add = (): boolean => {
    const [key, value] = typedTag();
    if (!key || !value) return false;
    const refusal = editor.set(note, `Set ${key}=${value}`, [[tagField(key), value]]);
    setFault(refusal);
    if (!refusal) drafts.clear(note.id, KEY_DRAFT, VALUE_DRAFT);
    return true;
  };

  const onKeyDown = (event: KeyboardEvent): void => {
    const goesOn = event.key === 'Enter' || (event.key === 'Tab' && !event.shiftKey);
    if (!goesOn) return;
    const [key] = typedTag();
    // Tab passes a row that has been refused, or the keyboard could not get to the fault.
    if (!key || (fault && event.key === 'Tab')) return;
    if (add()) {
      if (!drafts.get(note.id, KEY_DRAFT)) focus.request('newTag');
    } else if (getTag(note.tags, key) !== null) {
      drafts.clear(note.id, KEY_DRAFT);
      onDuplicate(key);
    } else if (event.target === valueElement.current) return;
    else valueElement.current?.focus();
    event.preventDefault();
  };

  const onBlur = ({ currentTarget, relatedTarget, target }: FocusEvent): void => {
    if (!currentTarget.contains(relatedTarget) && document.activeElement !== target) add();
  };

  return (
    <>
      <tr
        onKeyDown={onKeyDown}
        onBlur={onBlur}
        onChange={() => {
          setFault(null);
        }}
      >
        <td>
          <SuggestInput
            {...keyInput}
            ref={useFocusTarget('newTag')}
            aria-label="New tag key"
            placeholder="Add a key"
            suggest={vocabulary.suggestKey}
          />
        </td>
        <td colSpan={2}>
          <SuggestInput
            {...valueInput}
            ref={valueElement}
            aria-label="New tag value"
            placeholder="Value"
            suggest={vocabulary.suggestValue(keyInput.value)}
          />
        </td>
      </tr>
      <FaultRow fault={keyInput.value ? fault : null} />
    </>
  );
}
