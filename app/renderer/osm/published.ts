import { BehaviorSubject } from 'rxjs';
import { positionValue } from '../../shared/notes/fields';
import type { Note } from '../../shared/notes/note';
import { markSteps, marksOf, openingMark, type Mark } from '../../shared/osm/marks';
import { birthOf } from '../../shared/osm/public-note';
import { isUnderOdbl, parseSource } from '../../shared/osm/site';
import { exportsOf, foldTwin, uploadedAs, uploadsIn } from '../../shared/osm/twins';
import { SlotQueue } from '../search/slot-queue';
import type { CoreApp } from '../shell/app';

export type NoteMark = readonly [note: string, mark: Mark];

/**
 * Knows the notes that were published from here by the ids that their public copies have, and puts
 * together what has come back by another way: through a teammate, or through JOSM.
 */
export class Published {
  /** Whether there are notes to credit OpenStreetMap for. */
  readonly hasOsmNotes$ = new BehaviorSubject(false);
  /** By the id of the public copy. */
  private readonly originals = new Map<string, string>();
  /** The ids of the notes with something that JOSM is to upload as a new note, by its place. */
  private readonly awaited = new Map<string, Set<string>>();
  private readonly suspects = new Set<string>();
  /** A change that the server refuses must not be made again and again. */
  private readonly tried = new Set<string>();
  private hasNewPlaces = false;
  private readonly queue = new SlotQueue(
    (slot) => this.examine(this.app.store.view.all[slot]),
    () => queueMicrotask(() => this.reconcile()),
  );

  constructor(private readonly app: Pick<CoreApp, 'store' | 'membership'>) {
    const { view } = app.store;
    this.queue.restart(view.all.length, 0);
    view.changed$.subscribe((slots) => this.queue.add(slots, 0));
  }

  /** The note that one which arrives with this id is. */
  readonly find = (id: string): Note | undefined => {
    const { view } = this.app.store;
    this.queue.finish();
    const original = view.get(this.originals.get(id) ?? '');
    return original && openingMark(original)?.twin === id ? original : view.get(id);
  };

  /** Resolves to whether they are on disk. */
  mark(label: string, marks: readonly NoteMark[]): Promise<boolean> {
    const steps = new Map<string, ReturnType<typeof markSteps>>();
    for (const [note, mark] of marks)
      steps.set(note, [...(steps.get(note) ?? []), ...markSteps(crypto.randomUUID(), mark)]);
    const edits = Array.from(steps, ([note, ofNote]) => ({ note, base: 0, steps: ofNote }));
    return this.app.store.commitForGood('publication', label, edits);
  }

  private examine(note: Note | undefined): void {
    if (!note) return;
    if (note.source && !this.hasOsmNotes$.value && isUnderOdbl(note.source))
      this.hasOsmNotes$.next(true);
    if (this.originals.has(note.id)) this.suspects.add(note.id);
    if (this.awaited.size > 0 && this.awaited.has(placeOf(note))) this.suspects.add(note.id);
    if (marksOf(note).length === 0) return;

    const twin = openingMark(note)?.twin;
    if (twin) {
      this.originals.set(twin, note.id);
      this.suspects.add(twin);
    }
    for (const { action, place } of exportsOf(note)) {
      this.suspects.add(note.id);
      if (action !== 'opened' || this.awaited.get(place)?.has(note.id)) continue;
      this.awaited.set(place, (this.awaited.get(place) ?? new Set<string>()).add(note.id));
      this.hasNewPlaces = true;
    }
  }

  private reconcile(): void {
    const { store, membership } = this.app;
    if (this.hasNewPlaces) {
      this.hasNewPlaces = false;
      return this.queue.restart(store.view.all.length, 0);
    }
    const suspects = [...this.suspects].flatMap((id) => store.view.get(id) ?? []);
    this.suspects.clear();
    if (membership.actor.role === 'viewer') return;

    const uploads = suspects
      .flatMap((note) => this.uploadsShownBy(note))
      .filter(([note, { event }]) => this.isFirstTry(`${note} ${event}`));
    if (uploads.length > 0) void this.mark('Record what JOSM has published', uploads);
    for (const twin of suspects) {
      const original = this.find(twin.id);
      const edits =
        original && original.id !== twin.id && foldTwin(original, twin, membership.actor);
      if (edits && this.isFirstTry(twin.id))
        void store.commitForGood('publication', 'Merge a published note with its copy', edits);
    }
  }

  private uploadsShownBy(note: Note): NoteMark[] {
    const uploads = uploadsIn(note).map((mark): NoteMark => [note.id, mark]);
    if (!parseSource(note.source)) return uploads;
    for (const id of this.awaited.get(placeOf(note)) ?? []) {
      const exporter = id === note.id ? undefined : this.app.store.view.get(id);
      for (const exported of exporter ? exportsOf(exporter) : []) {
        const mark = exported.action === 'opened' && uploadedAs(exported, note);
        if (mark) uploads.push([id, mark]);
      }
    }
    return uploads;
  }

  private isFirstTry(name: string): boolean {
    return this.tried.size < this.tried.add(name).size;
  }
}

const placeOf = (note: Note): string => positionValue(note.version === 1 ? note : birthOf(note));
