import type { Edit } from '../../shared/changes/change';
import type { MergeContext } from '../../shared/changes/merge';
import type { Note } from '../../shared/notes/note';
import type { ChangeLog } from './change-log';
import { forecast, type Forecasts } from './view';

/**
 * The work of a large change that only creates notes, done while its parts are still coming: they
 * are written to the store, and their notes worked out. Nothing shows or counts until it is
 * committed, so that committing has little left to do.
 */
export class Advance implements Forecasts {
  readonly notes: (Note | undefined)[] = [];
  private readonly parts: string[] = [];
  private isOpen = true;

  constructor(
    readonly context: MergeContext,
    private readonly log: ChangeLog,
  ) {}

  add(part: string, edits: readonly Edit[]): void {
    if (!this.isOpen) return;
    const index = this.parts.push(part) - 1;
    this.log.writeAhead(this.context.stamp.change, index, part);
    for (const edit of edits) this.notes.push(forecast(undefined, edit, this.context));
  }

  /** True once, and only if these are exactly its parts. Otherwise it is abandoned. */
  claim(parts: readonly string[]): boolean {
    const fits =
      this.isOpen &&
      parts.length === this.parts.length &&
      parts.every((part, index) => part === this.parts[index]);
    if (fits) this.isOpen = false;
    else this.abandon();
    return fits;
  }

  abandon(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    if (this.parts.length > 0) this.log.dropAhead(this.context.stamp.change);
    this.notes.length = this.parts.length = 0;
  }
}
