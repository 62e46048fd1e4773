import { BehaviorSubject, combineLatest } from 'rxjs';
import {
  countComments,
  createdAt,
  isOpenConflict,
  updatedAt,
  type Note,
} from '../../shared/notes/note';
import { fold, searchableText } from '../../shared/query/fold';
import type { NoteView } from '../store/view';
import type { Workspace, WorkspaceState } from '../workspace/workspace';

export interface Result {
  /** The matching notes' slots, in list order. A new array whenever any note changes. */
  readonly slots: readonly number[];
  readonly comments: number;
  /** All notes, hidden ones too. */
  readonly total: number;
  /** Open conflicts, on all notes. */
  readonly conflicts: number;
}

const SORT_KEYS: Record<WorkspaceState['sort'], (note: Note) => number> = {
  newest: (note) => -createdAt(note),
  oldest: createdAt,
  updated: (note) => -updatedAt(note),
};

/** The notes that the search and the filter let through. Only changed notes are looked at again. */
export class Results {
  readonly result$ = new BehaviorSubject<Result>({
    slots: [],
    comments: 0,
    total: 0,
    conflicts: 0,
  });
  private readonly order: number[] = [];
  private readonly sortKeys: number[] = [];
  private readonly matches: boolean[] = [];
  private readonly texts: (string | undefined)[] = [];
  private words: string[] = [];

  constructor(
    private readonly view: NoteView,
    private readonly workspace: Workspace,
  ) {
    combineLatest([
      workspace.watch('query'),
      workspace.watch('show'),
      workspace.watch('sort'),
    ]).subscribe(([query]) => {
      this.words = fold(query).split(/\s+/).filter(Boolean);
      this.update(view.all.keys());
    });
    view.changed$.subscribe((slots) => {
      for (const slot of slots) this.texts[slot] = undefined;
      this.update(slots);
    });
  }

  get slots(): readonly number[] {
    return this.result$.value.slots;
  }

  get notes(): Note[] {
    return this.slots.map((slot) => this.view.all[slot]).filter((note) => note !== undefined);
  }

  includes(slot: number): boolean {
    return this.matches[slot] ?? false;
  }

  /** The match after (1) or before (-1) a note, which need not be a match itself any more. */
  neighbour(slot: number | undefined, direction: 1 | -1): number | undefined {
    if (slot === undefined) return this.slots[0];
    for (let index = this.order.indexOf(slot) + direction; ; index += direction) {
      const candidate = this.order[index];
      if (candidate === undefined || this.matches[candidate]) return candidate;
    }
  }

  private update(changed: Iterable<number>): void {
    const { all } = this.view;
    const { order, sortKeys, matches } = this;
    while (order.length < all.length) {
      order.push(order.length);
      sortKeys.push(NaN);
      matches.push(false);
    }
    const sortKeyOf = SORT_KEYS[this.workspace.state.sort];
    let moved = false;
    for (const slot of changed) {
      const note = all[slot];
      const key = note ? sortKeyOf(note) : 0;
      moved ||= key !== sortKeys[slot];
      sortKeys[slot] = key;
      matches[slot] = note !== undefined && this.accepts(note, slot);
    }
    if (moved) order.sort((a, b) => (sortKeys[a] ?? 0) - (sortKeys[b] ?? 0) || a - b);

    const slots = order.filter((slot) => matches[slot]);
    let comments = 0;
    let total = 0;
    let conflicts = 0;
    all.forEach((note, slot) => {
      if (!note) return;
      total++;
      if (note.conflicts.length > 0) conflicts += note.conflicts.filter(isOpenConflict).length;
      if (matches[slot]) comments += countComments(note);
    });
    this.result$.next({ slots, comments, total, conflicts });
  }

  private accepts(note: Note, slot: number): boolean {
    const { show } = this.workspace.state;
    if (show === 'visible' ? note.status === 'hidden' : note.status !== show) return false;
    return this.words.every((word) => (this.texts[slot] ??= searchableText(note)).includes(word));
  }
}
