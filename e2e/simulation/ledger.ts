import type { Edit, Role } from '../../app/shared/changes/change';

export interface MadeChange {
  readonly id: string;
  readonly author: string;
  readonly edits: readonly Edit[];
  /** Values that were new when a person typed them, each with its note. */
  readonly typed: readonly (readonly [note: string, value: string])[];
  readonly isImport?: boolean;
  readonly reverts?: string;
  saved?: boolean;
  refused?: boolean;
  /** The server had it at some time, even if a restore has since taken it away. */
  committed?: boolean;
  /** Its author's database was lost once the server had it. */
  forgotten?: boolean;
}

export interface Commit {
  readonly id: string;
  readonly author: string;
  readonly role: Role;
  readonly byValue: boolean;
}

export interface Failure {
  readonly check: string;
  readonly detail: string;
}

/** What people did and were told in one run, and the first thing that went wrong. */
export class Ledger {
  readonly changes = new Map<string, MadeChange>();
  /** Apart from `changes`, because an undo can be discarded before it is recorded there. */
  readonly discarded = new Set<string>();
  /** How often each kind of event happened, which shows what the runs reach. */
  readonly counts: Record<string, number> = {};
  failure: Failure | undefined;

  fail(check: string, detail: string): void {
    this.failure ??= { check, detail };
  }

  count(event: string, times = 1): void {
    this.counts[event] = (this.counts[event] ?? 0) + times;
  }

  /** Undos and redos go with the change that they were made of. */
  isDiscarded(id: string | undefined): boolean {
    if (id === undefined) return false;
    return this.discarded.has(id) || this.isDiscarded(this.changes.get(id)?.reverts);
  }

  mark(id: string, flag: 'saved' | 'refused' | 'committed'): void {
    const change = this.changes.get(id);
    if (change) change[flag] = true;
  }
}
