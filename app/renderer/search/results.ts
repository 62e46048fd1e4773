import { BehaviorSubject, combineLatest, skip } from 'rxjs';
import type { Bounds } from '../../shared/notes/geography';
import { countComments, isOpenConflict, type Note } from '../../shared/notes/note';
import { fromDegrees } from '../../shared/notes/position';
import { compileQuery, type Query } from '../../shared/query/compile';
import { searchableText } from '../../shared/query/fold';
import { QueryError } from '../../shared/query/syntax';
import type { NoteView } from '../store/view';
import type { Workspace } from '../workspace/workspace';
import { DISTANCE, Ordering, type Origin } from './ordering';
import { SlotQueue } from './slot-queue';

export interface Result {
  /** The matching notes' slots, in list order. A new array whenever any note changes. */
  readonly slots: readonly number[];
  readonly comments: number;
  /** All notes, hidden ones too. */
  readonly total: number;
  /** Open conflicts, on all notes. */
  readonly conflicts: number;
  /** Rises when the user asks for other notes or another order, and not when notes change. */
  readonly search: number;
}

/** How long a search may hold the window before it goes on in the background. */
const AT_ONCE = 40;

/** While pages of at least this many notes keep arriving, the list is redone only now and then. */
const PAGE_OF_NOTES = 500;
const ARRIVAL_INTERVAL = 500;
/** The wait is longer for a long list: this many times what redoing it took. */
const REST_FACTOR = 20;

/** Typing more of such a query can only drop matches. */
const PLAIN_WORDS = /^[a-z\d ]*$/;

/** The notes that the search and the filter let through. Only changed notes are looked at again. */
export class Results {
  readonly result$ = new BehaviorSubject<Result>({
    slots: [],
    comments: 0,
    total: 0,
    conflicts: 0,
    search: 0,
  });
  /** While the query is faulty, the results stay those of the last good one. */
  readonly error$ = new BehaviorSubject<QueryError | null>(null);
  /** Whether the result is still that of an earlier search. */
  readonly isSearching$ = new BehaviorSubject(false);
  readonly origin$: BehaviorSubject<Origin>;

  private readonly ordering = new Ordering();
  private readonly queue = new SlotQueue(
    (slot) => {
      this.examine(slot);
    },
    () => {
      if (!this.mayWait || performance.now() >= this.restUntil) this.publish();
      else this.isBehind = true;
    },
  );
  private readonly textQueue = new SlotQueue(
    (slot) => void this.textAt(slot),
    () => undefined,
  );
  private query: Query = { matches: () => true, filters: new Set() };
  private queryText = '';
  private mayWait = false;
  private isBehind = false;
  private restUntil = 0;
  private statuses: readonly string[] = [];
  private search = 0;
  private total = 0;
  private conflicts = 0;
  // By slot.
  private readonly examined: (Note | undefined)[] = [];
  private readonly matches: boolean[] = [];
  private readonly commentCounts: number[] = [];
  private readonly texts: (string | undefined)[] = [];

  constructor(
    private readonly view: NoteView,
    private readonly workspace: Workspace,
    private readonly viewport$: BehaviorSubject<Bounds>,
    /** Whether more pages of a pull are to come. */
    isArriving$ = new BehaviorSubject(false),
  ) {
    const { lat, lon } = workspace.state.camera;
    this.origin$ = new BehaviorSubject<Origin>({ kind: 'centre', position: fromDegrees(lat, lon) });
    this.ordering.sortBy(workspace.state.sort, this.origin$.value.position, []);
    this.compile();
    this.queue.restart(view.all.length, Infinity);

    combineLatest([workspace.watch('query'), workspace.watch('show')])
      .pipe(skip(1))
      .subscribe(() => {
        const [text, statuses] = [this.queryText, this.statuses.join()];
        if (!this.compile()) return;
        const narrows = this.queryText.startsWith(text) && PLAIN_WORDS.test(this.queryText);
        this.searchAgain(narrows && statuses === this.statuses.join());
      });
    viewport$.pipe(skip(1)).subscribe(() => {
      if (this.query.filters.has('in:view') && this.compile()) this.searchAgain();
    });
    workspace
      .watch('sort')
      .pipe(skip(1))
      .subscribe(() => this.sortAgain(true));
    view.changed$.subscribe((slots) => {
      const isPage = isArriving$.value && slots.length >= PAGE_OF_NOTES;
      this.mayWait = isPage && (this.mayWait || !this.queue.isBusy);
      this.queue.add(slots, isPage ? 0 : AT_ONCE);
    });
    isArriving$.subscribe((isArriving) => {
      if (isArriving) return;
      this.mayWait = false;
      if (this.isBehind) this.finish();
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
    const order = this.ordering.slots;
    for (let index = order.indexOf(slot) + direction; ; index += direction) {
      const candidate = order[index];
      if (candidate === undefined || this.matches[candidate]) return candidate;
    }
  }

  /** Unless the user asked for it, the list is not scrolled. */
  measureFrom(origin: Origin, { isAsked = false } = {}): void {
    const { kind, position } = this.origin$.value;
    const hasMoved = position.lat !== origin.position.lat || position.lon !== origin.position.lon;
    if (!hasMoved && kind === origin.kind) return;
    this.origin$.next(origin);
    if (hasMoved && this.workspace.state.sort.by === DISTANCE) this.sortAgain(isAsked);
  }

  /** For an action that needs the result of the search as it was typed. */
  finish(): void {
    this.mayWait = false;
    this.queue.finish();
    if (this.isBehind) this.publish();
  }

  /** Folds the notes' texts in the background, so that the first search does not have to. */
  prepare(): void {
    this.textQueue.restart(this.examined.length, 0);
  }

  private compile(): boolean {
    const { query, show } = this.workspace.state;
    try {
      this.query = compileQuery(query, {
        now: Date.now(),
        textOf: (_, slot) => this.textAt(slot),
        desktop: {
          viewport: this.viewport$.value,
          isUnsynced: (slot) => this.view.isUnsynced(slot),
        },
      });
      this.queryText = query;
      this.error$.next(null);
    } catch (error) {
      if (!(error instanceof QueryError)) throw error;
      this.error$.next(error);
    }
    const before = this.statuses;
    const visible = this.query.filters.has('status:hidden')
      ? ['open', 'closed', 'hidden']
      : ['open', 'closed'];
    this.statuses = show === 'visible' ? visible : [show];
    return this.error$.value === null || before.join() !== this.statuses.join();
  }

  private sortAgain(isAsked: boolean): void {
    this.ordering.sortBy(this.workspace.state.sort, this.origin$.value.position, this.examined);
    if (isAsked) this.search++;
    this.mayWait = false;
    if (!this.queue.isBusy) this.publish();
  }

  private searchAgain(amongMatches = false): void {
    this.search++;
    this.mayWait = false;
    if (amongMatches && !this.queue.isBusy) {
      const matching: number[] = [];
      for (let slot = 0; slot < this.matches.length; slot++)
        if (this.matches[slot]) matching.push(slot);
      this.queue.add(matching, AT_ONCE);
    } else this.queue.restart(this.view.all.length, AT_ONCE);
    if (this.queue.isBusy) this.isSearching$.next(true);
  }

  private textAt(slot: number): string {
    const note = this.examined[slot];
    return note ? (this.texts[slot] ??= searchableText(note)) : '';
  }

  private examine(slot: number): void {
    const note = this.view.all[slot];
    if (slot >= this.examined.length || note !== this.examined[slot]) this.take(slot, note);
    this.matches[slot] =
      note !== undefined && this.statuses.includes(note.status) && this.query.matches(note, slot);
  }

  private take(slot: number, note: Note | undefined): void {
    // Filled in order, the arrays stay dense, which keeps the passes over them fast.
    while (this.examined.length <= slot) {
      this.examined.push(undefined);
      this.matches.push(false);
      this.commentCounts.push(0);
      this.texts.push(undefined);
    }
    const old = this.examined[slot];
    this.total += Number(note !== undefined) - Number(old !== undefined);
    this.conflicts += countConflicts(note) - countConflicts(old);
    this.examined[slot] = note;
    if (note?.comments !== old?.comments) this.commentCounts[slot] = note ? countComments(note) : 0;
    this.texts[slot] = undefined;
    this.ordering.place(slot, note);
  }

  private publish(): void {
    const start = performance.now();
    this.isBehind = false;
    this.ordering.settle();
    const { matches, commentCounts, total, conflicts, search } = this;
    const slots = this.ordering.slots.filter((slot) => matches[slot]);
    let comments = 0;
    for (const slot of slots) comments += commentCounts[slot] ?? 0;
    if (this.isSearching$.value) this.isSearching$.next(false);
    this.result$.next({ slots, comments, total, conflicts, search });
    this.restUntil = start + Math.max(ARRIVAL_INTERVAL, (performance.now() - start) * REST_FACTOR);
  }
}

const countConflicts = (note: Note | undefined): number =>
  note?.conflicts.length ? note.conflicts.filter(isOpenConflict).length : 0;
