import { distinctUntilKeyChanged, Subject, type BehaviorSubject } from 'rxjs';
import type { Move } from '../../shared/photos/bridge';
import type { ask } from '../bridge';
import { backoffDelay } from '../sync/retrier';
import type { SyncStatus } from '../sync/status';
import { Lane, LaneError } from './lane';
import type { Ledger } from './ledger';

/** How often the server is asked what it lacks: at rest, and at most after news of notes. */
const LIST_AT_REST = 5 * 60_000;
const LIST_AFTER_NEWS = 30_000;
/** A long list is asked for less often. */
const LIST_TIME_PER_PHOTO = 5;
/** After this many failures in a row, the photo may be the cause, and the next gets a turn. */
const TRIES_IN_TURN = 3;

const BAD_ON_SERVER =
  'The server’s copy is damaged: it does not match the photo’s hash. Tell your admin.';

interface Transfer {
  readonly hash: string;
  readonly done: number;
  readonly size: number;
}

/** Sends and fetches photos' files, a piece at a time and only while no note is waiting. */
export class Courier {
  readonly changed$ = new Subject<void>();
  downloadsAll = false;
  /** The photos in view, the most urgent first. One may be listed twice. */
  readonly watched: string[] = [];
  private upload: Transfer | undefined;
  private download: Transfer | undefined;
  private readonly mismatched = new Set<string>();
  private readonly listing = this.newLane(() => this.nextList());
  private readonly sending = this.newLane(() => this.nextSend());
  private readonly fetching = this.newLane(() => this.nextFetch());
  private readonly lanes = [this.listing, this.sending, this.fetching];
  private listed = { at: -Infinity, count: 0, fruitless: 0 };
  private hasNews = false;
  private listTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly ledger: Ledger,
    private readonly status$: BehaviorSubject<SyncStatus>,
    private readonly main: typeof ask,
  ) {
    ledger.changed$.subscribe(() => this.kick());
    status$.pipe(distinctUntilKeyChanged('kind')).subscribe(() => {
      this.hasNews = true;
      // What comes back may have been restored or replaced.
      if (!this.isOnline) this.retry();
      this.kick();
      this.changed$.next();
    });
  }

  get isOnline(): boolean {
    return this.isUpToDate || this.status$.value.kind === 'syncing';
  }

  get sendProblem(): string | undefined {
    return this.sending.problem;
  }

  get listProblem(): string | undefined {
    return this.listing.problem;
  }

  get fetchProblem(): string | undefined {
    return this.fetching.problem;
  }

  /** Undefined unless it is the one being downloaded. */
  fractionOf(hash: string): number | undefined {
    const { download } = this;
    return download?.hash === hash ? download.done / download.size : undefined;
  }

  kick(): void {
    for (const lane of this.lanes) lane.kick();
  }

  /** Tries everything again now. */
  retry(): void {
    this.listed = { at: -Infinity, count: 0, fruitless: 0 };
    this.upload = undefined;
    this.ledger.forgetRefusals();
    for (const lane of this.lanes) lane.wake();
  }

  private get isUpToDate(): boolean {
    return this.status$.value.kind === 'up-to-date';
  }

  /** Until the catalogue has caught up with the notes, it may list the photos of a team that was left. */
  private get maySend(): boolean {
    return this.isUpToDate && !this.ledger.catalogue.isBusy;
  }

  private newLane(next: () => Promise<void> | undefined): Lane {
    return new Lane(next, () => this.changed$.next());
  }

  private get listInterval(): number {
    const { awaited } = this.ledger;
    const { count, fruitless } = this.listed;
    const isEager = this.downloadsAll
      ? awaited.size > 0
      : this.watched.some((hash) => awaited.has(hash));
    const calm = this.hasNews ? LIST_AFTER_NEWS : LIST_AT_REST;
    return Math.max(isEager ? backoffDelay(fruitless + 1, 1) : calm, count * LIST_TIME_PER_PHOTO);
  }

  private nextList(): Promise<void> | undefined {
    clearTimeout(this.listTimer);
    if (!this.isUpToDate || this.ledger.catalogue.shown.size === 0) return undefined;
    const wait = this.listed.at + this.listInterval - performance.now();
    if (wait <= 0) return this.list();
    this.listTimer = setTimeout(() => this.listing.kick(), wait);
    return undefined;
  }

  private async list(): Promise<void> {
    const { listed, ledger } = this;
    const hashes: string[] = [];
    const isAfterNews = this.hasNews;
    this.hasNews = false;
    await ledger.relist(async () => {
      for (;;) {
        const page = await this.main('photos.lacking', { after: hashes.at(-1) });
        if (page.kind === 'failed') throw new LaneError(page);
        hashes.push(...page.hashes);
        if (!page.more) return hashes;
      }
    });
    // A `retry` meanwhile asks for a newer list than this.
    if (this.listed !== listed) return;
    const fruitless = isAfterNews || hashes.length !== listed.count ? 0 : listed.fruitless + 1;
    this.listed = { at: performance.now(), count: hashes.length, fruitless };
  }

  private nextSend(): Promise<void> | undefined {
    const [hash] = this.ledger.toSend;
    return hash !== undefined && this.maySend ? this.send(hash) : undefined;
  }

  private async send(hash: string): Promise<void> {
    const { ledger, sending } = this;
    const known = this.upload?.hash === hash ? this.upload : undefined;
    this.upload = undefined;
    // Only the server knows how much has come after a failure or a restart, so it is asked.
    let move: Move = known
      ? { ...known, kind: 'moved' }
      : await this.main('photos.send', { hash, offset: 0, length: 0 });
    if (move.kind === 'moved' && move.done < move.size) {
      if (!this.maySend || !ledger.toSend.has(hash)) return;
      const offset = move.done;
      move = await sending.timed((length) => this.main('photos.send', { hash, offset, length }));
    }

    if (move.kind === 'failed') this.fail(sending, hash, new LaneError(move));
    else if (move.kind === 'refused') ledger.refuse(hash, move.reason);
    // A file that has vanished is as much a loss as a damaged one.
    else if (move.kind !== 'moved') ledger.setPresence([hash], 'damaged');
    else if (move.done < move.size) this.upload = { hash, ...move };
    else ledger.setLacking([hash], false);
  }

  private nextFetch(): Promise<void> | undefined {
    const [queued] = this.downloadsAll && this.isUpToDate ? this.ledger.toFetch : [];
    const hash = this.watched.find((other) => this.ledger.canFetch(other)) ?? queued;
    if (hash !== undefined && this.isOnline) return this.fetch(hash);
    this.download = undefined;
    return undefined;
  }

  private async fetch(hash: string): Promise<void> {
    const { ledger, fetching } = this;
    if (this.download?.hash !== hash) {
      this.download = { hash, done: 0, size: 1 };
      this.changed$.next();
    }
    const move = await fetching.timed((length) => this.main('photos.receive', { hash, length }));
    if (move.kind === 'failed') this.fail(fetching, hash, new LaneError(move));
    else if (move.kind === 'refused') ledger.refuse(hash, move.reason);
    else if (move.kind === 'absent') ledger.setLacking([hash], true);
    else if (move.kind === 'damaged') {
      // The first time, it may be the start of the download that a power cut spoilt.
      if (this.mismatched.has(hash)) ledger.refuse(hash, BAD_ON_SERVER);
      this.mismatched.add(hash);
    } else if (move.done < move.size) this.download = { hash, ...move };
    else ledger.setPresence([hash], 'here');
  }

  private fail(lane: Lane, hash: string, error: LaneError): never {
    if (lane.failures % TRIES_IN_TURN === TRIES_IN_TURN - 1) {
      this.ledger.postpone(hash);
      const place = this.watched.indexOf(hash);
      if (place >= 0) this.watched.push(...this.watched.splice(place, 1));
    }
    throw error;
  }
}
