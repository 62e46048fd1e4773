import type { Edit } from '../../shared/changes/change';
import type { ChangeLog } from './change-log';
import type { Forecasts } from './forecasts';

/**
 * The work of a large change that only creates notes, done while its parts are still coming: they
 * are written to the store, and their notes worked out. Nothing shows or counts until it is
 * committed, so that committing has little left to do.
 */
export class Advance {
  private readonly parts: string[] = [];

  constructor(
    /** Undefined once it is claimed or abandoned. */
    private forecasts: Forecasts | undefined,
    private readonly log: ChangeLog,
  ) {}

  add(part: string, edits: readonly Edit[]): void {
    if (!this.forecasts) return;
    this.log.writeAhead(this.forecasts.change, this.parts.push(part) - 1, part);
    for (const edit of edits) this.forecasts.add(undefined, edit);
  }

  /** Gives its work once, and only if these are exactly its parts. Otherwise it is abandoned. */
  claim(parts: readonly string[]): Forecasts | undefined {
    const fits =
      parts.length === this.parts.length && parts.every((part, at) => part === this.parts[at]);
    if (!fits) this.abandon();
    const { forecasts } = this;
    this.forecasts = undefined;
    return forecasts;
  }

  abandon(): void {
    if (this.forecasts && this.parts.length > 0) this.log.dropAhead(this.forecasts.change);
    this.forecasts = undefined;
  }
}
