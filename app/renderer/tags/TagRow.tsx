import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { tagField } from '../../shared/notes/fields';
import { getTag } from '../../shared/notes/tags';
import type { NoteFieldProps } from '../note/Fields';
import { useDraft } from '../note/use-draft';
import { useApp } from '../shell/context';
import { IconButton } from '../ui/Button';
import { Fault } from '../ui/Fault';
import { SuggestInput } from '../ui/SuggestInput';

export const KEY_DRAFT_PREFIX = 'key of ';

interface TagRowProps extends NoteFieldProps {
  tagKey: string;
  onRename: (from: string, to: string) => void;
}

export function TagRow({ note, tagKey, readOnly, onRename }: TagRowProps): ReactNode {
  const { editor, drafts, vocabulary, focus } = useApp();
  const field = tagField(tagKey);
  const value = getTag(note.tags, tagKey);
  const keyDraft = KEY_DRAFT_PREFIX + field;

  const keyInput = useDraft(note, keyDraft, {
    current: tagKey,
    finish: ({ text }) => {
      const key = text.trim();
      if (key === tagKey) return null;
      if (value === null) return 'Someone has removed this tag. Press Esc to drop the new key.';
      if (getTag(note.tags, key) !== null) return `This note already has a tag “${key}”.`;
      const fault = editor.set(note, `Rename tag ${tagKey} to ${key}`, [
        [field, null],
        [tagField(key), value],
      ]);
      if (!fault) onRename(tagKey, key);
      return fault;
    },
  });
  const valueInput = useDraft(note, field, {
    current: value,
    finish: (draft) => editor.finishTag(note, tagKey, draft),
    onEnter: () => {
      // An emptied value takes its row away, and the focus must not fall to the page.
      if (valueInput.props.value.trim() === '') focus.request('newTag');
    },
  });
  const remove = (): void => {
    drafts.clear(note.id, field, keyDraft);
    editor.set(note, `Remove tag ${tagKey}`, [[field, null]]);
  };

  return (
    <>
      <tr>
        <td>
          <SuggestInput
            {...keyInput.props}
            className="tag-key"
            aria-label={`Key ${tagKey}`}
            title={tagKey}
            suggest={vocabulary.suggestKey}
            readOnly={readOnly}
          />
        </td>
        <td>
          <SuggestInput
            {...valueInput.props}
            className="tag-value"
            aria-label={`Value of ${tagKey}`}
            title={value ?? ''}
            suggest={vocabulary.suggestValue(tagKey)}
            readOnly={readOnly}
          />
        </td>
        <td>
          {!readOnly && (
            <IconButton
              icon={X}
              label={`Remove tag ${tagKey}`}
              small
              excludeFromTabOrder
              onPress={remove}
            />
          )}
        </td>
      </tr>
      <FaultRow fault={keyInput.fault ?? valueInput.fault} />
    </>
  );
}

export const FaultRow = ({ fault }: { fault: string | null }): ReactNode =>
  fault && (
    <tr className="tag-fault">
      <td colSpan={3}>
        <Fault>{fault}</Fault>
      </td>
    </tr>
  );
