import { useState, type ChangeEvent, type FocusEvent, type KeyboardEvent } from 'react';
import type { Note } from '../../shared/notes/note';
import { useApp, useWorkspace } from '../shell/context';
import { draftIn } from '../workspace/drafts';
import type { Draft } from '../workspace/state';

type TextElement = HTMLInputElement | HTMLTextAreaElement;

interface DraftOptions {
  /** The field's value in the note, and how it reads if that differs. */
  readonly current: string | null;
  readonly shown?: string;
  /** Makes the edit, or returns why it cannot. Leaving the field and Enter both call it. */
  readonly finish?: (draft: Draft) => string | null;
  /** Called on Enter, once the text is accepted. */
  readonly onEnter?: () => void;
}

export interface DraftField {
  readonly draft: Draft | undefined;
  readonly fault: string | null;
  /** Spread onto the input or textarea. */
  readonly props: {
    readonly value: string;
    readonly 'data-draft': true | undefined;
    readonly 'aria-invalid': true | undefined;
    readonly onChange: (event: ChangeEvent<TextElement>) => void;
    readonly onBlur: (event: FocusEvent<TextElement>) => void;
    readonly onKeyDown: (event: KeyboardEvent<TextElement>) => void;
  };
}

/** A text field whose unfinished text is kept with its note. In a textarea, Enter needs Ctrl or Cmd. */
export function useDraft(
  note: Note,
  name: string,
  { current, shown, finish, onEnter }: DraftOptions,
): DraftField {
  const { drafts } = useApp();
  const draft = draftIn(useWorkspace('drafts'), note.id, name);
  const [lastFault, setFault] = useState<string | null>(null);
  const fault = draft ? lastFault : null;

  const submit = (): boolean => {
    const latest = drafts.get(note.id, name);
    if (!latest || !finish) return true;
    const refusal = finish(latest);
    setFault(refusal);
    if (refusal === null) drafts.clear(note.id, name);
    return refusal === null;
  };

  return {
    draft,
    fault,
    props: {
      value: draft?.text ?? shown ?? current ?? '',
      'data-draft': draft ? true : undefined,
      'aria-invalid': fault ? true : undefined,
      onChange: ({ target }) => {
        setFault(null);
        drafts.type(note, name, target.value, current);
      },
      onBlur: ({ target }) => {
        // Switching to another window is not finishing.
        if (document.activeElement !== target) submit();
      },
      onKeyDown: (event) => {
        const isLine = event.currentTarget instanceof HTMLInputElement;
        if (event.key === 'Enter' && (isLine || event.ctrlKey || event.metaKey)) {
          event.preventDefault();
          if (submit()) onEnter?.();
        } else if (event.key === 'Escape' && draft && isLine) {
          // Longer text is not thrown away by one key: there, Escape only leaves the field.
          event.preventDefault();
          drafts.clear(note.id, name);
        }
      },
    },
  };
}
