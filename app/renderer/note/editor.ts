import type { Edit } from '../../shared/changes/change';
import {
  addComment,
  createNote,
  setFields,
  setStatus,
  type Assignment,
} from '../../shared/changes/edits';
import { valueFault } from '../../shared/changes/schema';
import { droppingFix } from '../../shared/gps/moves';
import {
  positionValue,
  readField,
  tagField,
  type Field,
  type Value,
} from '../../shared/notes/fields';
import type { Note, Status } from '../../shared/notes/note';
import type { Position } from '../../shared/notes/position';
import type { Tag, Tags } from '../../shared/notes/tags';
import { cleanText, plural } from '../../shared/notes/text';
import type { App } from '../shell/app';
import type { FocusTarget } from '../shell/focus';
import type { Forecasts } from '../store/forecasts';
import { undoStackOf } from '../store/undo-stack';
import type { Draft } from '../workspace/state';
import { COMMENT_DRAFT, COMMENT_TAGS_DRAFT, typedComment } from './comment-draft';

interface CommitOptions {
  readonly parts?: string[];
  readonly ahead?: Forecasts;
  /** Said once the change is saved, with an offer to undo it. */
  readonly announce?: string;
}

/** Turns what the user does into named changes. Methods that return text return why they refused. */
export class Editor {
  constructor(
    private readonly app: Pick<
      App,
      'store' | 'drafts' | 'selection' | 'toasts' | 'focus' | 'managed' | 'defaultTags$'
    >,
    private readonly client: string,
  ) {}

  commit(
    label: string,
    edits: readonly (Edit | null)[],
    { parts, ahead, announce }: CommitOptions = {},
  ): void {
    const { store, toasts } = this.app;
    // A message's Undo button must never outlive the change that it names.
    toasts.dismiss();
    this.app.focus.typedIn = null;
    const saving = store.commit(
      label,
      edits.filter((edit) => edit !== null),
      parts,
      ahead,
    );
    const latest = store.outbox.headers.at(-1)?.id;
    void saving.then((saved) => {
      if (saved && announce && store.outbox.headers.at(-1)?.id === latest)
        toasts.show(announce, {
          label: 'Undo',
          run: () => {
            if (undoStackOf(store.outbox.ours).undo?.id === latest) this.revert('undo');
            else
              toasts.show(
                'That change was refused, discarded or set aside, so there is nothing to undo.',
              );
          },
        });
    });
  }

  revert(kind: 'undo' | 'redo'): void {
    const { store, toasts, selection } = this.app;
    const reverting = store.revert(kind).then((reverted) => {
      if (!reverted) return;
      const { label, spared, noteIds } = reverted;
      if (noteIds.length === 1 && noteIds[0]) selection.selectNote(noteIds[0]);
      const exception =
        spared > 0 ? ` Left what others have since changed on ${plural(spared, 'note')}.` : '';
      toasts.show(`${kind === 'undo' ? 'Undid' : 'Redid'} “${label}”.${exception}`);
    });
    toasts.reportFailure(reverting);
  }

  create(
    position: Position,
    tags: readonly Tag[] = [],
    label = 'New note',
    description = '',
  ): void {
    const id = crypto.randomUUID();
    const defaults = this.app.defaultTags$.value;
    // Of two values for one key, the later stands.
    const all = this.app.managed.defaultTags?.locked
      ? [...tags, ...defaults]
      : [...defaults, ...tags];
    this.commit(label, [createNote(id, position, this.client, all, description)]);
    this.app.focus.requestWhenDrawn('description');
    this.app.selection.showDetails();
    this.app.selection.selectNote(id);
  }

  /** Puts the keyboard in a field of the selected note. */
  goTo(field: FocusTarget): void {
    const { selection, focus } = this.app;
    if (selection.showDetails()) focus.requestWhenDrawn(field);
    else focus.request(field);
  }

  move(note: Note, position: Position): void {
    this.set(note, 'Move note', [['position', positionValue(position)]]);
  }

  set(note: Note, label: string, assignments: readonly Assignment[]): string | null {
    const clean = assignments.map(([field, value]): Assignment => [
      cleanText(field) as Field,
      value && cleanText(value),
    ]);
    const fault = clean.map(([field, value]) => valueFault(field, value)).find(Boolean);
    if (fault) return `${fault}.`;
    this.commit(label, [setFields(note, clean)]);
    return null;
  }

  finishDescription(note: Note, draft: Draft): string | null {
    return this.finish(note, 'Edit description', 'description', draft.text, draft);
  }

  /** An emptied value removes the tag. */
  finishTag(note: Note, key: string, draft: Draft): string | null {
    const value = draft.text.trim() || null;
    return this.finish(
      note,
      value === null ? `Remove tag ${key}` : `Set ${key}=${value}`,
      tagField(key),
      value,
      draft,
    );
  }

  /** Sets a field from a draft, against the value that the draft was typed over. */
  finish(
    note: Note,
    label: string,
    field: Field,
    typed: Value,
    { before, base }: Draft,
  ): string | null {
    const value = typed && cleanText(typed);
    const fault = valueFault(field, value);
    if (fault) return `${fault}.`;
    const set = droppingFix(note, [[field, before, value]]);
    if (value !== before && value !== readField(note, field))
      this.commit(label, [{ note: note.id, base, steps: [{ set }] }]);
    return null;
  }

  /** Closing and reopening take along whatever is in the comment box. */
  setStatus(note: Note, status: Status): void {
    if (status === 'hidden')
      this.commit('Hide note', [setStatus(note, status)], { announce: 'Note hidden.' });
    else if (note.status === 'hidden') this.commit('Restore note', [setStatus(note, status)]);
    else
      this.withComment(note, status === 'open' ? 'Reopen note' : 'Close note', (text, tags) =>
        setStatus(note, status, text, tags),
      );
  }

  comment(note: Note): void {
    this.withComment(note, 'Comment', (text, tags) =>
      text || tags.length > 0 ? addComment(note, text, tags) : null,
    );
  }

  private withComment(
    note: Note,
    label: string,
    build: (text: string, tags: Tags) => Edit | null,
  ): void {
    const { drafts, toasts } = this.app;
    const typed = typedComment(drafts, note.id);
    if (typeof typed === 'string') {
      toasts.error(typed);
      return;
    }
    this.commit(label, [build(typed.text, typed.tags)]);
    drafts.clear(note.id, COMMENT_DRAFT, COMMENT_TAGS_DRAFT);
  }
}
