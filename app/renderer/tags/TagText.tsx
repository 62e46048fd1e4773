import type { ReactNode } from 'react';
import {
  diffTagLines,
  formatTagText,
  parseTagText,
  strayWildcard,
} from '../../shared/bulk/tag-text';
import { tagField, type FieldEdit } from '../../shared/notes/fields';
import type { NoteFieldProps } from '../note/Fields';
import { useDraft } from '../note/use-draft';
import { useApp, useFocusTarget } from '../shell/context';
import { Fault } from '../ui/Fault';
import type { Draft } from '../workspace/state';

export const TEXT_DRAFT = 'tags as text';

/** One note's tags as `key=value` lines, to paste into and copy from. */
export function TagText({ note, readOnly }: NoteFieldProps): ReactNode {
  const { editor, focus } = useApp();
  // Only the lines that the user changed count, so a tag that arrived meanwhile is left alone.
  const finish = ({ text, before, base }: Draft): string | null => {
    const [old, typed] = [parseTagText(before ?? ''), parseTagText(text)];
    if (typeof typed === 'string') return typed;
    if (typeof old === 'string') return old;
    const stray = strayWildcard(old, typed);
    if (stray) return stray;
    const had = new Map(old);
    const set = diffTagLines(old, typed).map(([key, value]): FieldEdit => [
      tagField(key),
      had.get(key) ?? null,
      value,
    ]);
    if (set.length > 0) editor.commit('Edit tags', [{ note: note.id, base, steps: [{ set }] }]);
    return null;
  };
  const { fault, props } = useDraft(note, TEXT_DRAFT, {
    current: formatTagText(note.tags),
    finish,
    onEnter: () => {
      focus.request('list');
    },
  });
  return (
    <>
      <textarea
        {...props}
        ref={useFocusTarget('newTag')}
        className="field tag-text"
        data-code
        aria-label="Tags as text"
        placeholder="key=value"
        spellCheck={false}
        readOnly={readOnly}
      />
      <Fault>{fault}</Fault>
    </>
  );
}
