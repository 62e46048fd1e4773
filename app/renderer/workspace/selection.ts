import { BehaviorSubject, distinctUntilKeyChanged, skip } from 'rxjs';
import type { Note } from '../../shared/notes/note';
import type { Results } from '../search/results';
import type { NoteView } from '../store/view';
import type { Workspace } from './workspace';

type Modifiers = Pick<MouseEvent, 'shiftKey' | 'ctrlKey' | 'metaKey'>;

/** The one selection that the list, the table, the map and the note panel share. */
export class Selection {
  readonly slots$: BehaviorSubject<ReadonlySet<number>>;
  /** The selected note that the keyboard is at. */
  readonly activeSlot$: BehaviorSubject<number | undefined>;
  /** Where a range begins. */
  private anchor: number | undefined;

  constructor(
    private readonly view: NoteView,
    private readonly workspace: Workspace,
    private readonly results: Results,
  ) {
    this.anchor = view.slotOf(workspace.state.activeNote ?? '');
    this.activeSlot$ = new BehaviorSubject(this.anchor);
    this.slots$ = new BehaviorSubject<ReadonlySet<number>>(
      new Set(this.anchor === undefined ? [] : [this.anchor]),
    );
    // A bulk edit must not reach notes that a new search has taken out of sight.
    results.result$.pipe(distinctUntilKeyChanged('search'), skip(1)).subscribe(() => {
      if (this.isMany) this.selectMany([...this.slots].filter((slot) => results.includes(slot)));
    });
  }

  get slots(): ReadonlySet<number> {
    return this.slots$.value;
  }

  get isMany(): boolean {
    return this.slots.size > 1;
  }

  get active(): Note | undefined {
    return this.view.all[this.activeSlot$.value ?? -1];
  }

  get notes(): Note[] {
    return Array.from(this.slots, (slot) => this.view.all[slot]).filter(
      (note) => note !== undefined,
    );
  }

  select(slot: number | undefined): void {
    this.anchor = slot;
    this.set(new Set(slot === undefined ? [] : [slot]), slot);
  }

  selectNote(id: string): void {
    this.select(this.view.slotOf(id));
  }

  selectMany(slots: readonly number[]): void {
    const selected = new Set(slots);
    const active = this.activeSlot$.value;
    this.anchor = active !== undefined && selected.has(active) ? active : slots[0];
    this.set(selected, this.anchor);
  }

  /** A click or an arrow key: Shift makes a range, and Ctrl or Cmd adds or removes one note. */
  pick(slot: number, { shiftKey, ctrlKey, metaKey }: Modifiers): void {
    const listed = this.results.slots;
    const [from, to] = shiftKey
      ? [listed.indexOf(this.anchor ?? -1), listed.indexOf(slot)]
      : [-1, -1];
    if (from >= 0 && to >= 0)
      this.set(new Set(listed.slice(Math.min(from, to), Math.max(from, to) + 1)), slot);
    else if (ctrlKey || metaKey) this.toggle(slot);
    else this.select(slot);
  }

  /** Turns the panel to the note's fields, and says whether it showed something else. */
  showDetails(): boolean {
    const turns = this.workspace.state.panelTab !== 'note';
    this.workspace.update({ panelTab: 'note' });
    return turns;
  }

  private toggle(slot: number): void {
    const slots = new Set(this.slots);
    if (!slots.delete(slot)) slots.add(slot);
    this.anchor = slots.has(slot) ? slot : [...slots].at(-1);
    this.set(slots, this.anchor);
  }

  private set(slots: ReadonlySet<number>, active: number | undefined): void {
    this.slots$.next(slots);
    this.activeSlot$.next(active);
    this.workspace.update({ activeNote: this.active?.id ?? null });
  }
}
