import { BehaviorSubject } from 'rxjs';
import type { Edit } from '../../shared/changes/change';
import { readPart } from '../../shared/changes/parts';
import { ImportPlanner } from '../../shared/exchange/reimport';
import type { Note } from '../../shared/notes/note';
import { formatCount, messageOf, plural } from '../../shared/notes/text';
import type { DownloadProgress } from '../../shared/osm/bridge';
import { JUST_NOW, statusSetBy } from '../../shared/osm/incoming';
import { isSameNote } from '../../shared/osm/public-note';
import type { Area, Search } from '../../shared/osm/search';
import { ask, listen } from '../bridge';
import type { CoreApp } from '../shell/app';
import type { Osm } from './osm';
import { ABSENCES } from './words';

export interface Running extends DownloadProgress {
  readonly title: string;
}

export interface Outcome {
  readonly summary: string;
  readonly problem?: string;
}

interface Job {
  readonly search: Search;
  readonly area?: Area;
  readonly since?: number;
}

interface Tally {
  added: number;
  updated: number;
  unchanged: number;
  /** Their numbers belong to other notes here. */
  strangers: number;
  /** They stay out of sight. */
  hidden: number;
}

const isClosed = ({ steps }: Edit): boolean =>
  steps.map(statusSetBy).findLast(Boolean) === 'closed';

function describe({ added, updated, unchanged, strangers, hidden }: Tally): string {
  const counts =
    added + updated > 0
      ? `${plural(added, 'new note')}, ${formatCount(updated)} updated.`
      : unchanged > 0
        ? 'Nothing new.'
        : 'No notes came.';
  return [
    counts,
    hidden > 0 &&
      `${plural(hidden, 'note is', 'notes are')} hidden here: search for status:hidden to restore any.`,
    strangers > 0 &&
      `Left out ${plural(strangers, 'note')} whose number another note here has: is this the right server?`,
  ]
    .filter(Boolean)
    .join(' ');
}

/** Brings public notes in, each download as one change that can be undone. */
export class Downloads {
  readonly running$ = new BehaviorSubject<Running | null>(null);
  readonly outcome$ = new BehaviorSubject<Outcome | null>(null);
  private isCancelled = false;

  constructor(
    private readonly app: CoreApp,
    private readonly osm: Osm,
  ) {
    listen('osm.progress', (progress) => {
      const running = this.running$.value;
      if (running) this.running$.next({ ...running, ...progress });
    });
  }

  /** With an `area`, it is saved for refreshing. */
  download(search: Search, area?: Area): void {
    void this.run([{ search, area }]);
  }

  refresh(areas: readonly Area[]): void {
    const { store } = this.app;
    const { headers } = store.outbox;
    const jobs = areas.map((area): Job => {
      const { since, change, lineage = store.lineage } = area.last ?? {};
      const isTakenBack = headers.some(
        ({ id, reverts, state }) =>
          change && (reverts === change || (id === change && state === 'held')),
      );
      const isEmptied = !this.osm.published.hasOsmNotes$.value;
      const isWhole = !isTakenBack && !isEmptied && lineage === store.lineage;
      return { search: area.search, area, since: isWhole ? since : undefined };
    });
    void this.run(jobs);
  }

  cancel(): void {
    this.isCancelled = true;
    void ask('osm.cancel', 'download');
  }

  async refreshNote(note: Note, number: string): Promise<void> {
    const thread = await ask('osm.fetchNote', { number });
    const isOther = typeof thread !== 'string' && !isSameNote(note, thread);
    if (typeof thread === 'string' || isOther) {
      const absence = typeof thread === 'string' ? thread : 'other-note';
      this.osm.review.setAbsence(note.id, absence);
      this.app.toasts.show(ABSENCES[absence]);
      return;
    }
    const { edits } = this.plan([thread], JUST_NOW);
    this.app.editor.commit(`Refresh OSM note ${number}`, edits);
    this.app.toasts.show(edits.length > 0 ? 'The note is up to date now.' : 'Nothing new.');
  }

  private async run(jobs: readonly Job[]): Promise<void> {
    if (this.running$.value) return;
    const { toasts, dialog$ } = this.app;
    const tally: Tally = { added: 0, updated: 0, unchanged: 0, strangers: 0, hidden: 0 };
    let problem: string | undefined;
    this.isCancelled = false;
    this.outcome$.next(null);
    try {
      for (const job of jobs) await this.fetch(job, tally);
    } catch (error) {
      problem = messageOf(error);
    }
    const hasAny = Object.values(tally).some(Boolean);
    let summary = describe(tally);
    if (problem ?? this.isStopped())
      summary = hasAny
        ? `Stopped early, and kept what had arrived. ${summary}`
        : 'Nothing was downloaded.';
    this.running$.next(null);
    this.outcome$.next({ summary, problem });
    if (dialog$.value === 'osm-download') return;
    if (problem) toasts.error(`${problem} ${summary}`);
    else toasts.show(summary);
  }

  private async fetch({ search, area, since }: Job, tally: Tally): Promise<void> {
    const { osm } = this;
    if (this.isStopped()) return;
    const { editor, store, frame$ } = this.app;
    const { lineage } = store;
    const verb = area?.last ? 'Refresh' : 'Download';
    const title = `${verb} ${area ? `“${area.name}”` : 'OSM notes'}`;
    this.running$.next({ title, notes: 0, fraction: 0 });
    if (area && !area.last) await osm.changing(ask('osm.saveArea', area));
    // What may have been published must be known before it comes back.
    if (osm.state.attempts.length > 0) await osm.lookForAttempts();
    if (this.isStopped()) return;

    const result = await ask('osm.download', { search, since });
    const wanted = result.parts
      .flatMap(readPart)
      .filter((edit) => !search.openOnly || !isClosed(edit) || osm.published.find(edit.note));
    const { edits, ...counts } = this.plan(wanted, result.asOf);
    for (const name of ['added', 'updated', 'unchanged', 'strangers', 'hidden'] as const)
      tally[name] += counts[name];
    editor.commit(title, edits);
    const change = edits.length > 0 ? store.outbox.headers.at(-1)?.id : area?.last?.change;
    if (counts.added > 0 && !area?.last)
      frame$.next(edits.flatMap(({ steps }) => steps[0]?.create ?? []));

    if (result.problem) throw new Error(result.problem);
    if (result.isCancelled) this.isCancelled = true;
    // The next refresh may skip these notes only once they are on disk.
    else if (area && (await store.outbox.save())) {
      // Asking afresh for the open notes does not tell which were closed meanwhile.
      const missesCloses = search.openOnly && since === undefined;
      const next = (missesCloses ? area.last?.since : undefined) ?? result.since;
      const last = { at: Date.now(), since: next, change, lineage };
      await osm.changing(ask('osm.saveArea', { ...area, last }));
    }
  }

  /** A method, since the answer changes while its callers wait. */
  private isStopped(): boolean {
    return this.isCancelled;
  }

  private plan(threads: readonly Edit[], asOf?: number): Tally & { edits: Edit[] } {
    const { store, membership } = this.app;
    const undos = new Set(
      store.outbox.headers.filter(({ kind }) => kind === 'undo').map(({ id }) => id),
    );
    const planner = new ImportPlanner(membership.actor, { asOf, isUndo: (id) => undos.has(id) });
    let [strangers, hidden] = [0, 0];
    const edits = threads.flatMap((thread) => {
      const note = this.osm.published.find(thread.note);
      if (note && !isSameNote(note, thread)) {
        strangers++;
        return [];
      }
      if (note) this.osm.review.setAbsence(note.id, undefined);
      const edit = planner.plan(thread, note);
      if (note?.status === 'hidden' && !edit?.steps.some(statusSetBy)) hidden++;
      return edit ?? [];
    });
    const { added, updated, unchanged } = planner;
    return { edits, added, updated, unchanged, strangers, hidden };
  }
}
