import { auditTime, BehaviorSubject, concatMap, merge, Subject } from 'rxjs';
import type { Note } from '../../shared/notes/note';
import { plural } from '../../shared/notes/text';
import type { AddedPhotos } from '../../shared/photos/bridge';
import { SerialQueue } from '../../shared/serial-queue';
import { ask } from '../bridge';
import type { CoreApp } from '../shell/app';
import { addFiles, areImages, attachTarget, commitPhotos } from './attach';
import { Catalogue } from './catalogue';
import { Courier } from './courier';
import { Ledger } from './ledger';
import { Pictures } from './pictures';
import { Sweeper } from './sweeper';

export interface PhotoStatus {
  /** Photos on notes that are not hidden. */
  readonly total: number;
  /** Those of them that are not on this computer. */
  readonly missing: number;
  /** Those of the missing that the server does not have either. */
  readonly awaited: number;
  /** Those of the missing that the setting has yet to download. */
  readonly queued: number;
  /** Those that the server does not have yet. */
  readonly unsent: number;
  /** Those of the awaited whose file here is damaged. */
  readonly lost: number;
  /** While it is set, the other figures may be too low. */
  readonly isCounting: boolean;
  /** The setting. */
  readonly downloadsAll: boolean;
  /** Why photos are not moving. */
  readonly problem?: string;
}

const SAVE_INTERVAL = 500;

const SWEEP_DELAY = 3000;

const describeLoss = (count: number): string =>
  `The only file of ${plural(count, 'photo')} is damaged or gone. Attach the original again, or restore a backup.`;

/** The files of the notes' photos: attaching them, showing them, and keeping them in step with the team. */
export class Photos {
  readonly status$: BehaviorSubject<PhotoStatus>;
  /** Fires when anything about any photo may have changed. */
  readonly changed$ = new Subject<void>();
  /** The ids of the notes that files are being stored for. */
  readonly attaching$ = new BehaviorSubject<readonly string[]>([]);
  readonly ledger: Ledger;
  readonly courier: Courier;
  readonly pictures: Pictures;
  private readonly turns = new SerialQueue();
  /** Undefined until the settings have been read. */
  private saved: string | undefined;

  constructor(private readonly app: CoreApp) {
    const { store, sync, toasts } = app;
    this.ledger = new Ledger(new Catalogue(store.view), (hashes) => ask('photos.find', { hashes }));
    this.courier = new Courier(this.ledger, sync.status$, ask);
    this.pictures = new Pictures(this.ledger);
    this.status$ = new BehaviorSubject(this.readStatus());
    merge(this.ledger.changed$, this.courier.changed$).subscribe(() => this.publish());
    this.ledger.changed$.pipe(auditTime(SAVE_INTERVAL)).subscribe(() => this.saveSettings());
    app.membership.team$.subscribe(() => this.retry());
    toasts.reportFailure(this.loadSettings());
    this.keepSweeping();
    window.addEventListener('paste', (event) => this.paste(event));
  }

  setDownloadsAll(on: boolean): void {
    this.courier.downloadsAll = on;
    this.retry();
    this.saveSettings();
  }

  /** Tries again now whatever failed or was refused, and asks the server what it lacks. */
  retry(): void {
    this.courier.retry();
  }

  /** Has a photo downloaded, for as long as it is in view. Returns the function that ends that. */
  watch(hash: string, isUrgent: boolean): () => void {
    const { watched } = this.courier;
    watched.splice(isUrgent ? 0 : watched.length, 0, hash);
    this.ledger.lookUp([hash]);
    this.courier.kick();
    return () => void watched.splice(watched.indexOf(hash), 1);
  }

  /** Without files, asks the user for some. */
  attach({ id }: Note, files?: readonly File[]): void {
    const { app, attaching$ } = this;
    const store = (): Promise<AddedPhotos> => (files ? addFiles(files) : ask('photos.choose'));
    app.selection.showDetails();
    attaching$.next([...attaching$.value, id]);
    const attaching = this.turns.run(async () => {
      const added = await store().finally(() => attaching$.next(attaching$.value.slice(1)));
      this.ledger.setPresence(
        added.photos.map(([hash]) => hash),
        'here',
      );
      commitPhotos(app, id, added);
    });
    app.toasts.reportFailure(attaching);
  }

  private paste(event: ClipboardEvent): void {
    const { files = [], types = [] } = event.clipboardData ?? {};
    if (!areImages(files) || document.querySelector('.overlay')) return;
    // A spreadsheet copies a picture of its cells along with their text.
    if (types.includes('text/plain') && document.activeElement?.matches(':read-write')) return;
    event.preventDefault();
    this.app.focus.finishTyping();
    const note = attachTarget(this.app);
    if (typeof note === 'string') this.app.toasts.show(note);
    else this.attach(note, [...files]);
  }

  private readStatus(): PhotoStatus {
    const { catalogue, missing, awaited, unsent, toSend, toFetch, refusals, lost, isCounting } =
      this.ledger;
    const { downloadsAll, sendProblem, fetchProblem, listProblem } = this.courier;
    const queued = downloadsAll ? toFetch.size : 0;
    let problem =
      (lost > 0 ? describeLoss(lost) : undefined) ??
      (toSend.size > 0 ? sendProblem : undefined) ??
      (catalogue.shown.size > 0 ? listProblem : undefined) ??
      (queued > 0 ? fetchProblem : undefined);
    for (const [hash, reason] of refusals) {
      if (problem) break;
      if (catalogue.shown.has(hash)) problem = reason;
    }
    return {
      total: catalogue.shown.size,
      missing: missing.size,
      awaited: awaited.size,
      queued,
      unsent: unsent.size,
      lost,
      isCounting,
      downloadsAll,
      problem,
    };
  }

  private publish(): void {
    const status = this.readStatus();
    if (JSON.stringify(status) !== JSON.stringify(this.status$.value)) this.status$.next(status);
    this.changed$.next();
  }

  private async loadSettings(): Promise<void> {
    const settings = await ask('photos.readSettings');
    this.saved = JSON.stringify(settings);
    this.courier.downloadsAll = settings.downloadsAll;
    this.ledger.setLacking(settings.unsent, true);
  }

  private saveSettings(): void {
    const settings = { downloadsAll: this.courier.downloadsAll, unsent: this.ledger.lackingOfMine };
    const json = JSON.stringify(settings);
    if (this.saved === undefined || this.saved === json) return;
    this.saved = json;
    this.app.toasts.reportFailure(ask('photos.saveSettings', settings));
  }

  private keepSweeping(): void {
    const { store, sync, notices$ } = this.app;
    const sweeper = new Sweeper(this.ledger, store.outbox, this.turns, ask);
    const isWhole = (): boolean =>
      !store.opening.wasEmpty &&
      notices$.value.length === 0 &&
      ['no-team', 'up-to-date'].includes(sync.status$.value.kind);
    // Nothing is lost by a failure, and the next change brings another try.
    const sweep = (): Promise<void> =>
      sweeper.sweep(isWhole()).catch((error: unknown) => {
        console.warn('Could not delete unused photos:', error);
      });
    merge(this.ledger.catalogue.changed$, store.outbox.headers$, sync.status$)
      .pipe(auditTime(SWEEP_DELAY), concatMap(sweep))
      .subscribe();
  }
}
