import { BehaviorSubject, Subject } from 'rxjs';
import type { Edit } from '../../shared/changes/change';
import { isUndoable, type ChangeHeader } from '../../shared/changes/header';
import { readPart } from '../../shared/changes/parts';
import { belongsTo, type Owner } from '../../shared/sync/owner';
import type { ChangeLog, LoadedChanges } from './change-log';
import { SerialQueue } from '../../shared/serial-queue';
import type { Forecasts } from './forecasts';
import { describeStorageError, type SaveState } from './save-state';
import type { NoteView } from './view';

/** Confirmed changes are kept for undo, up to this many and this many notes in all. */
const UNDO_STEPS = 200;
const UNDO_NOTES = 2_000_000;

/** My changes, from being made to being confirmed, held or discarded. The view follows them. */
export class Outbox {
  /** Of every team, in the order they were made. */
  readonly headers$: BehaviorSubject<readonly ChangeHeader[]>;
  /** The team whose notes are shown. The changes of any other are set aside. */
  readonly team$ = new BehaviorSubject<Owner | undefined>(undefined);
  readonly saveState$ = new BehaviorSubject<SaveState>({ kind: 'saved' });
  /** Fires when a change may be sent again, though its stored header is as RxDB last pushed it. */
  readonly offered$ = new Subject<void>();
  /** Changes not yet on disk, with their parts. They stay here, and in view, until they are. */
  private readonly unsaved = new Map<string, string[]>();
  private readonly writes = new SerialQueue();

  constructor(
    private readonly log: ChangeLog,
    private readonly view: NoteView,
    headers: readonly ChangeHeader[],
  ) {
    this.headers$ = new BehaviorSubject(headers);
  }

  get headers(): readonly ChangeHeader[] {
    return this.headers$.value;
  }

  get team(): Owner | undefined {
    return this.team$.value;
  }

  get ours(): ChangeHeader[] {
    return this.headers.filter((header) => belongsTo(header, this.team));
  }

  get waiting(): ChangeHeader[] {
    return this.headers.filter((header) => this.isWaiting(header));
  }

  get held(): ChangeHeader[] {
    return this.ours.filter((header) => header.state === 'held');
  }

  /** What other teams' servers have not confirmed. */
  get setAside(): ChangeHeader[] {
    return this.headers.filter(
      (header) => header.state !== 'confirmed' && !belongsTo(header, this.team),
    );
  }

  /** The waiting changes up to the first that is not on disk, which later ones must not overtake. */
  get sendable(): ChangeHeader[] {
    const { waiting } = this;
    const end = waiting.findIndex((header) => this.unsaved.has(header.id));
    return end < 0 ? waiting : waiting.slice(0, end);
  }

  get unsavedCount(): number {
    return this.unsaved.size;
  }

  /** Shows the waiting changes, and finishes what the last run was cut off in. */
  async resume(
    { parts, uneven, leftovers }: LoadedChanges,
    contained: readonly string[],
  ): Promise<void> {
    for (const header of this.waiting)
      if (!contained.includes(header.id))
        this.view.add(header, parts.get(header.id)?.flatMap(readPart) ?? []);
    for (const header of uneven)
      this.unsaved.set(header.id, parts.get(header.id) ?? (await this.log.readParts(header)));
    void this.save();
    this.confirm(contained);
    this.tidy(() => this.log.release(leftovers));
  }

  /** Shows the change at once; resolves to whether it is on disk. */
  add(
    header: ChangeHeader,
    edits: readonly Edit[],
    parts: string[],
    ahead?: Forecasts,
  ): Promise<boolean> {
    this.unsaved.set(header.id, parts);
    const saving = this.save();
    this.headers$.next([...this.headers, header].sort((a, b) => a.order - b.order));
    if (this.isWaiting(header)) this.view.add(header, edits, ahead);
    this.view.publish();
    return saving;
  }

  /** Writes all that is unsaved, in order, stopping at the first failure. */
  save(): Promise<boolean> {
    if (this.unsaved.size > 0 && this.saveState$.value.kind === 'saved')
      this.saveState$.next({ kind: 'saving' });
    return this.writes.run(async () => {
      try {
        for (const [id, parts] of this.unsaved) {
          const header = this.find(id);
          if (header) await this.log.save(header, parts);
          this.unsaved.delete(id);
        }
        if (this.saveState$.value.kind === 'failed') this.offered$.next();
        this.saveState$.next({ kind: 'saved' });
        return true;
      } catch (error) {
        await this.journalUnsaved();
        this.saveState$.next({ kind: 'failed', reason: describeStorageError(error) });
        return false;
      }
    });
  }

  /** Says whether the journal has all that is unsaved, which is enough to outlive a restart. */
  saveInJournal(): Promise<boolean> {
    return this.writes.run(() => this.journalUnsaved());
  }

  async readEdits(header: ChangeHeader): Promise<Edit[]> {
    return (await this.readParts(header)).flatMap(readPart);
  }

  /** Undefined if the change was discarded while it was being read. */
  readPartIfKept(header: ChangeHeader, index: number): Promise<string | undefined> {
    return this.ifKept(header, this.readPart(header, index));
  }

  async readParts(header: ChangeHeader): Promise<string[]> {
    return this.unsaved.get(header.id) ?? this.log.readParts(header);
  }

  async readPart(header: ChangeHeader, index: number): Promise<string> {
    return this.unsaved.get(header.id)?.[index] ?? this.log.readPart(header, index);
  }

  /** The pulled state contains these changes, so the view no longer needs them. */
  confirm(ids: readonly string[]): void {
    const wanted = new Set(ids);
    const confirmed = this.restate(
      (header) => wanted.has(header.id) && header.state !== 'confirmed',
      'confirmed',
    );
    if (confirmed.length === 0) return;
    this.tidy(async () => {
      await this.rewrite(confirmed);
      await this.log.release(confirmed.map(({ id }) => id));
      await this.forget(expired(this.headers));
    });
  }

  /** Takes confirmed changes out of the undo stack, and their text off the disk. */
  expire(ids: ReadonlySet<string>): Promise<void> {
    return this.writes.run(() =>
      this.forget(this.headers.filter(({ id, state }) => state === 'confirmed' && ids.has(id))),
    );
  }

  /** Takes refused changes out of the view, all in one step. The map gives each one's reason by its id. */
  hold(reasons: ReadonlyMap<string, string>): void {
    const held = this.restate(
      (header) => reasons.has(header.id) && header.state === 'waiting',
      'held',
      reasons,
    );
    this.tidy(() => this.rewrite(held));
  }

  async retry(id: string): Promise<void> {
    const held = this.find(id);
    if (!held) return;
    const edits = await this.ifKept(held, this.readEdits(held));
    if (!edits) return;
    const [header] = this.restate(
      (other) => other.id === id && other.state === 'held' && belongsTo(other, this.team),
      'waiting',
    );
    if (!header) return;
    this.view.add(header, edits);
    this.view.publish();
    const written = this.writes.run(() => this.rewrite([header]));
    this.offered$.next();
    await written;
  }

  /** Takes other teams' changes out of the view. The caller publishes that, and shows this one's. */
  setTeam(team: Owner): void {
    if (team.server === this.team?.server && team.url === this.team.url) return;
    for (const header of this.headers) if (!belongsTo(header, team)) this.view.remove(header.id);
    this.team$.next(team);
    this.headers$.next([...this.headers]);
  }

  /** Puts those of these changes into the view that wait to be sent to the present team. */
  async show(headers: readonly ChangeHeader[]): Promise<void> {
    for (const old of headers) {
      const edits = await this.ifKept(old, this.readEdits(old));
      const header = this.find(old.id);
      if (!edits || !header || !this.isWaiting(header)) continue;
      this.view.remove(header.id);
      this.view.add(header, edits);
    }
    this.view.publish();
  }

  /** Gives changes to a team. They are saved anew, for the journal must know it too, before they are sent. */
  async reassign(
    headers: readonly ChangeHeader[],
    alter: (header: ChangeHeader) => ChangeHeader,
  ): Promise<void> {
    if (headers.length === 0) return;
    const parts = new Map<string, string[] | undefined>();
    for (const header of headers) {
      const isConfirmed = header.state === 'confirmed';
      parts.set(header.id, isConfirmed ? [] : await this.ifKept(header, this.readParts(header)));
    }
    const shown = new Set(this.waiting.map(({ id }) => id));
    const all = this.headers.map((header) => (parts.has(header.id) ? alter(header) : header));
    for (const { id, state } of all) {
      const own = parts.get(id);
      if (own && state !== 'confirmed') this.unsaved.set(id, own);
    }
    const saving = this.save();
    this.headers$.next(all);
    this.tidy(() =>
      this.rewrite(all.filter(({ id, state }) => parts.has(id) && state === 'confirmed')),
    );
    await this.show(this.waiting.filter(({ id }) => !shown.has(id)));
    await saving;
  }

  /** Drops unconfirmed changes for good, with the undos and redos that were made of them. */
  discard(ids: readonly string[]): Promise<void> {
    return this.writes
      .run(async () => {
        const doomed = new Set(ids);
        for (const { id, reverts } of this.headers)
          if (reverts && doomed.has(reverts)) doomed.add(id);
        await this.forget(
          this.headers.filter(({ id, state }) => doomed.has(id) && state !== 'confirmed'),
        );
      })
      .then(async () => {
        if (this.saveState$.value.kind === 'failed') await this.save();
      });
  }

  /** Resolves once every write asked for so far has ended. */
  settled(): Promise<void> {
    return this.writes.idle();
  }

  private async journalUnsaved(): Promise<boolean> {
    try {
      for (const [id, parts] of this.unsaved) {
        const header = this.find(id);
        if (header) await this.log.saveInJournal(header, parts);
      }
      return true;
    } catch {
      return false;
    }
  }

  private async ifKept<T>(header: ChangeHeader, reading: Promise<T>): Promise<T | undefined> {
    try {
      return await reading;
    } catch (error) {
      await this.settled();
      if (this.find(header.id)) throw error;
      return undefined;
    }
  }

  private isWaiting(header: ChangeHeader): boolean {
    return header.state === 'waiting' && belongsTo(header, this.team);
  }

  private find(id: string): ChangeHeader | undefined {
    return this.headers.findLast((header) => header.id === id);
  }

  /** Writes these headers as they are now. One that was discarded meanwhile must not come back. */
  private rewrite(headers: readonly ChangeHeader[]): Promise<void> {
    const ids = new Set(headers.map(({ id }) => id));
    return this.log.update(this.headers.filter(({ id }) => ids.has(id)));
  }

  private restate(
    applies: (header: ChangeHeader) => boolean,
    state: ChangeHeader['state'],
    reasons?: ReadonlyMap<string, string>,
  ): ChangeHeader[] {
    const restated: ChangeHeader[] = [];
    const headers = this.headers.map((old) => {
      if (!applies(old)) return old;
      const header = { ...old, state, reason: reasons?.get(old.id) };
      restated.push(header);
      this.view.remove(header.id);
      return header;
    });
    this.view.publish();
    if (restated.length > 0) this.headers$.next(headers);
    return restated;
  }

  private async forget(headers: readonly ChangeHeader[]): Promise<void> {
    if (headers.length === 0) return;
    await this.log.remove(headers);
    const gone = new Set(headers.map(({ id }) => id));
    for (const id of gone) {
      this.unsaved.delete(id);
      this.view.remove(id);
    }
    this.view.publish();
    this.headers$.next(this.headers.filter(({ id }) => !gone.has(id)));
  }

  /** For writes that lose nothing if they fail: the next run sends the change again and is told the same. */
  private tidy(task: () => Promise<void>): void {
    this.writes.run(task).catch((error: unknown) => {
      console.warn('Could not tidy the stored changes:', error);
    });
  }
}

function expired(headers: readonly ChangeHeader[]): ChangeHeader[] {
  let notes = 0;
  return headers
    .filter((header) => header.state === 'confirmed')
    .reverse()
    .filter((header, age) => {
      const tooOld = age >= UNDO_STEPS || notes >= UNDO_NOTES || !isUndoable(header);
      notes += header.notes;
      return tooOld;
    });
}
