import { BehaviorSubject, filter, firstValueFrom, merge, Subject } from 'rxjs';
import type { GpsStatus } from '../../shared/gps/bridge';
import { tagsOfFix } from '../../shared/gps/fix';
import { elapsedSince, type Instant } from '../../shared/gps/time';
import { fromDegrees, type Position } from '../../shared/notes/position';
import type { Tags } from '../../shared/notes/tags';
import { ask, listen } from '../bridge';
import { DISTANCE, type Origin } from '../search/ordering';
import type { CoreApp } from '../shell/app';
import { nextOrigin } from './origin';
import { readingOf, type Reading } from './reading';
import { Tracks } from './tracks';

export interface Located {
  readonly position: Position;
  readonly tags: Tags;
}

/** Where a note goes when there is no fresh fix. */
export type Fallback = 'fix' | 'centre';

const OFF: GpsStatus = {
  source: null,
  run: 0,
  link: 'off',
  isLost: false,
  remembered: null,
  speed: 1,
};

/** The position as main reports it, and what the app does with it. */
export class Gps {
  /** Fires when the availability of its commands may have changed. */
  readonly changed$ = new Subject<void>();
  /** Fires for every fix, and each second as one ages. Only the parts that show it may listen. */
  readonly reading$ = new BehaviorSubject(readingOf(OFF, 0));
  /** Whether the map keeps the position in view. */
  readonly isFollowing$ = new BehaviorSubject(false);
  readonly tracks: Tracks;

  private readonly started: Promise<void>;
  private status = OFF;
  private fixCame: Instant | undefined;
  private ageing: ReturnType<typeof setTimeout> | undefined;
  private orderedAt = -Infinity;
  private answer: Located | null = null;

  constructor(private readonly app: CoreApp) {
    const { toasts, workspace, frame$ } = app;
    this.tracks = new Tracks(app);
    listen('gps', (status) => this.receive(status));
    listen('gpsRefusal', (words) => toasts.error(words));
    const starting = ask('gps.status').then((status) => this.receive(status));
    toasts.reportFailure(starting);
    this.started = starting.catch(() => undefined);
    frame$.pipe(filter(Boolean)).subscribe(() => this.follow(false));
    merge(this.reading$, workspace.watch('camera'), workspace.watch('sort')).subscribe(() =>
      this.moveOrigin(),
    );
  }

  /** Whether a receiver or a replay is set, with or without a fix. */
  get isOn(): boolean {
    return this.status.source !== null;
  }

  follow(isFollowing: boolean): void {
    if (isFollowing !== this.isFollowing$.value) this.isFollowing$.next(isFollowing);
  }

  /** Where a new note goes. Without a fresh fix from a receiver that is set, it asks. Null if the user cancels. */
  async locate(): Promise<Located | null> {
    await this.started;
    if (!this.isOn) return this.place('centre');
    if (this.read().isFresh) return this.place('fix');
    const { dialog$ } = this.app;
    if (dialog$.value === 'no-fix') return null;
    this.answer = null;
    this.publish();
    dialog$.next('no-fix');
    await firstValueFrom(dialog$.pipe(filter((name) => name !== 'no-fix')));
    return this.answer;
  }

  /** Answers the question that `locate` asks. */
  choose(fallback: Fallback): void {
    this.answer = this.place(fallback);
    this.app.dialog$.next(null);
  }

  /** Sorts by the distance from where the user, or else the map, is now. */
  measureAgain(): void {
    this.orderedAt = performance.now();
    this.app.results.measureFrom(this.whereabouts(), { isAsked: true });
  }

  private get centre(): Position {
    const { lat, lon } = this.app.workspace.state.camera;
    return fromDegrees(lat, lon);
  }

  private place(where: Fallback): Located | null {
    if (where === 'centre') return { position: this.centre, tags: [] };
    const { status, age, isFresh } = this.read();
    if (!status.last) return null;
    const { fix, receivedAt } = status.last;
    const isReplay = status.source?.kind === 'replay';
    const tags = tagsOfFix(fix, { receivedAt, isReplay, age: isFresh ? undefined : age });
    return { position: fix.position, tags };
  }

  private receive(status: GpsStatus): void {
    const old = this.status;
    const { last, source } = status;
    this.status = status;
    this.fixCame = last && { steady: performance.now() - last.age, wall: last.receivedAt };
    this.publish();
    // A receiver that comes back at launch leaves the map where the user had it.
    if (status.run !== old.run)
      this.follow(source !== null && (old !== OFF || source.kind === 'replay'));
    if (!source !== !old.source) this.changed$.next();
  }

  /** By the clocks, and not by the last tick, which may have come before a sleep. */
  private read(): Reading {
    return readingOf(this.status, this.fixCame ? elapsedSince(this.fixCame) : 0);
  }

  private publish(): void {
    clearTimeout(this.ageing);
    if (this.fixCame)
      this.ageing = setTimeout(() => this.publish(), 1010 - (elapsedSince(this.fixCame) % 1000));
    this.reading$.next(this.read());
  }

  private whereabouts(): Origin {
    const { fix, isFresh } = this.reading$.value;
    if (!fix) return { kind: 'centre', position: this.centre };
    return { kind: isFresh ? 'fix' : 'old-fix', position: fix.position };
  }

  private moveOrigin(): void {
    const { results, workspace } = this.app;
    const [old, now] = [results.origin$.value, this.whereabouts()];
    if (workspace.state.sort.by !== DISTANCE) {
      results.measureFrom(now);
      return;
    }
    const next = nextOrigin(old, now, {
      accuracy: this.reading$.value.fix?.accuracy?.metres,
      rested: performance.now() - this.orderedAt,
      notes: results.result$.value.total,
    });
    if (next.position !== old.position) this.orderedAt = performance.now();
    results.measureFrom(next);
  }
}
