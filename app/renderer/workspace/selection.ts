import { BehaviorSubject } from 'rxjs';
import type { Note } from '../../shared/notes/note';
import type { NoteView } from '../store/view';
import type { Workspace } from './workspace';

/** The one selection that the list, the map and the note panel share. */
export class Selection {
  readonly activeSlot$: BehaviorSubject<number | undefined>;

  constructor(
    private readonly view: NoteView,
    private readonly workspace: Workspace,
  ) {
    this.activeSlot$ = new BehaviorSubject(view.slotOf(workspace.state.activeNote ?? ''));
  }

  get active(): Note | undefined {
    return this.view.all[this.activeSlot$.value ?? -1];
  }

  select(slot: number | undefined): void {
    this.activeSlot$.next(slot);
    this.workspace.update({ activeNote: this.active?.id ?? null });
  }

  /** Turns the panel to the note's fields, and says whether it showed something else. */
  showDetails(): boolean {
    const turns = this.workspace.state.panelTab !== 'note';
    this.workspace.update({ panelTab: 'note' });
    return turns;
  }

  selectNote(id: string): void {
    this.select(this.view.slotOf(id));
  }
}
