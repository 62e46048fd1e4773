import { Refusal, type Edit } from '../../shared/changes/change';
import { applyEdit, type MergeContext } from '../../shared/changes/merge';
import type { Note } from '../../shared/notes/note';

/** What the server will make of an edit, as far as this desktop can tell. */
export function forecast(
  note: Note | undefined,
  edit: Edit,
  context: MergeContext,
): Note | undefined {
  const result = applyEdit(note, edit, context);
  return result instanceof Refusal ? note : result;
}

/** The notes that a change would give, worked out before it is made, in the order of its edits. */
export class Forecasts {
  private readonly heads: (Note | undefined)[] = [];
  private readonly notes: (Note | undefined)[] = [];

  constructor(private readonly context: MergeContext) {}

  /** The id that the change must take. */
  get change(): string {
    return this.context.stamp.change;
  }

  add(head: Note | undefined, edit: Edit): void {
    this.heads.push(head);
    this.notes.push(forecast(head, edit, this.context));
  }

  /** Whether they hold for the change as it is made. Nobody has seen them yet, so they can take its time. */
  adopt(context: MergeContext): boolean {
    Object.assign(this.context.stamp, { madeAt: context.stamp.madeAt });
    return JSON.stringify(context) === JSON.stringify(this.context);
  }

  /** Undefined if the note has changed since. */
  at(index: number, head: Note | undefined): Note | undefined {
    return this.heads[index] === head ? this.notes[index] : undefined;
  }
}
