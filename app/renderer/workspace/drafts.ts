import { confirmedVersion, type Note } from '../../shared/notes/note';
import type { Draft, WorkspaceState } from './state';
import type { Workspace } from './workspace';

export type DraftMap = WorkspaceState['drafts'];

const keyOf = (noteId: string, name: string): string => `${noteId} ${name}`;

export const draftIn = (drafts: DraftMap, noteId: string, name: string): Draft | undefined =>
  drafts[keyOf(noteId, name)];

export const draftNames = (drafts: DraftMap, noteId: string): string[] =>
  Object.keys(drafts)
    .filter((key) => key.startsWith(noteId))
    .map((key) => key.slice(noteId.length + 1));

/** Text that is typed but not yet an edit. It belongs to its note, wherever the selection goes. */
export class Drafts {
  constructor(private readonly workspace: Workspace) {}

  get(noteId: string, name: string): Draft | undefined {
    return draftIn(this.workspace.state.drafts, noteId, name);
  }

  /** `current` is the value being typed over, so that a sync meanwhile makes a conflict, not a loss. */
  type(note: Note, name: string, text: string, current: string | null): void {
    const began = this.get(note.id, name) ?? { before: current, base: confirmedVersion(note) };
    if (text === (current ?? '')) this.clear(note.id, name);
    else
      this.workspace.update({
        drafts: { ...this.workspace.state.drafts, [keyOf(note.id, name)]: { ...began, text } },
      });
  }

  clear(noteId: string, ...names: string[]): void {
    const keys = names.map((name) => keyOf(noteId, name));
    const { drafts } = this.workspace.state;
    if (!keys.some((key) => key in drafts)) return;
    this.workspace.update({
      drafts: Object.fromEntries(Object.entries(drafts).filter(([key]) => !keys.includes(key))),
    });
  }
}
