import type { Edit } from '../changes/change';
import { addComment, setFields, setStatus } from '../changes/edits';
import { PartWriter } from '../changes/parts';
import { statusDenial, type Actor } from '../changes/permissions';
import { valueFault } from '../changes/schema';
import { lastVisibleStatus } from '../notes/history';
import type { Note, Status } from '../notes/note';
import { textFault } from '../notes/text';
import { retagger, type Operation } from './operations';

/** What an operation would do, worked out a note at a time. It changes nothing itself. */
export class Plan {
  readonly edits: Edit[] = [];
  /** Notes that it leaves as they are, the blocked ones included. */
  leaves = 0;
  /** Notes that lose a value that they had. */
  overwrites = 0;
  /** Notes that it cannot change, counted by the reason. */
  readonly blocked = new Map<string, number>();

  private readonly writer = new PartWriter();
  private readonly written: string[] = [];

  private constructor(private readonly decide: (note: Note, plan: Plan) => Edit | string | null) {}

  /** Returns what is wrong with the operation as text. */
  static of(operation: Operation, actor: Actor): Plan | string {
    const fault = 'text' in operation && textFault(operation.text);
    if (fault) return `The comment ${fault}.`;
    const change = (note: Note, status: Status, text?: string): Edit | string | null =>
      statusDenial(note, status, actor) ? NOT_YOURS : setStatus(note, status, text);
    switch (operation.kind) {
      case 'hide':
        return new Plan((note) => change(note, 'hidden'));
      case 'restore':
        return new Plan((note) =>
          note.status === 'hidden' ? change(note, lastVisibleStatus(note)) : null,
        );
      case 'close':
      case 'reopen':
        return Plan.onVisible((note) =>
          change(note, operation.kind === 'close' ? 'closed' : 'open', operation.text),
        );
      case 'comment':
        return Plan.onVisible((note) => addComment(note, operation.text));
      default: {
        const retag = retagger(operation);
        if (typeof retag === 'string') return retag;
        return Plan.onVisible((note, plan) => {
          const { assignments, overwrites } = retag(note);
          const edit = setFields(note, assignments);
          for (const [field, , value] of edit?.steps[0]?.set ?? []) {
            const wrong = valueFault(field, value);
            if (wrong) return `${wrong}.`;
          }
          if (edit && overwrites) plan.overwrites++;
          return edit;
        });
      }
    }
  }

  private static onVisible(decide: Plan['decide']): Plan {
    return new Plan((note, plan) =>
      note.status === 'hidden' ? 'Hidden notes cannot be edited.' : decide(note, plan),
    );
  }

  /** Returns the note's edit, if it gets one. */
  add(note: Note): Edit | undefined {
    const outcome = this.decide(note, this);
    if (typeof outcome === 'string')
      this.blocked.set(outcome, (this.blocked.get(outcome) ?? 0) + 1);
    if (typeof outcome === 'string' || outcome === null) {
      this.leaves++;
      return undefined;
    }
    this.edits.push(outcome);
    const part = this.writer.add(outcome);
    if (part) this.written.push(part);
    return outcome;
  }

  /** The edits as they are stored. They are written during the preview, while nobody waits. */
  get parts(): string[] {
    const last = this.writer.flush();
    if (last) this.written.push(last);
    return this.written;
  }
}

const NOT_YOURS = 'Only a moderator can hide others’ notes, or restore what a moderator hid.';
