import { BehaviorSubject, first, skip, switchMap } from 'rxjs';
import type { Edit } from '../../shared/changes/change';
import type { OsmState, SentAttempt } from '../../shared/osm/bridge';
import { stepsFromSite } from '../../shared/osm/incoming';
import { markSteps } from '../../shared/osm/marks';
import { OSM_URL } from '../../shared/osm/site';
import { ask, listen } from '../bridge';
import type { CoreApp } from '../shell/app';
import { Downloads } from './downloads';
import { Published } from './published';
import { Publisher } from './publisher';
import { Review } from './review';

const UNKNOWN: OsmState = {
  url: OSM_URL,
  clientId: '',
  isLocked: false,
  account: null,
  areas: [],
  attempts: [],
};

/** The page's side of working with the public site. Main has the token, and makes every request. */
export class Osm {
  readonly state$ = new BehaviorSubject(UNKNOWN);
  /** How many seconds the site has asked us to wait; 0 if none. */
  readonly waiting$ = new BehaviorSubject(0);
  /** Whether the user is moving the map to the area to download. */
  readonly isChoosingArea$ = new BehaviorSubject(false);
  readonly published: Published;
  readonly downloads: Downloads;
  readonly review: Review;
  readonly publisher: Publisher;

  constructor(private readonly app: CoreApp) {
    this.published = new Published(app);
    this.downloads = new Downloads(app, this);
    this.review = new Review(app, this);
    this.publisher = new Publisher(app, this);
    listen('osm.waiting', (seconds) => this.waiting$.next(seconds));
    app.toasts.reportFailure(this.recordAttempts());
    const inStep$ = app.sync.status$.pipe(
      skip(1),
      first(({ kind }) => kind === 'up-to-date'),
    );
    app.store.outbox.team$
      .pipe(
        skip(1),
        switchMap(() => inStep$),
      )
      .subscribe(() => app.toasts.reportFailure(this.recordAttempts()));
  }

  get state(): OsmState {
    return this.state$.value;
  }

  /** What was begun in no team belongs to the first that is joined. */
  hasLeft(team: string | undefined): boolean {
    return team !== undefined && team !== this.app.store.outbox.team?.server;
  }

  async reload(): Promise<void> {
    this.state$.next(await ask('osm.state'));
  }

  /** Awaits a request that may change what main keeps, whether it fails or not. */
  async changing<T>(request: Promise<T>): Promise<T> {
    try {
      return await request;
    } finally {
      await this.reload();
    }
  }

  /** Asks the site about what was sent without an answer. It sends nothing. */
  async lookForAttempts(): Promise<void> {
    await ask('osm.lookForAttempts');
    await this.recordAttempts();
  }

  /** Marks what main knows to have arrived, as after a kill in the middle of publishing. */
  private async recordAttempts(): Promise<void> {
    await this.reload();
    const arrived = this.state.attempts.filter(
      (attempt): attempt is SentAttempt => attempt.sent !== undefined,
    );
    for (const attempt of arrived) await this.record(attempt);
    if (arrived.length > 0) await this.reload();
  }

  /**
   * Main keeps the attempt until its mark is on disk, and so until its team is returned to.
   * `thread` brings the note up to date as well.
   */
  async record({ id, note: noteId, team, sent }: SentAttempt, thread?: Edit): Promise<void> {
    const { store } = this.app;
    const note = store.view.get(noteId);
    if (!note || this.hasLeft(team)) return;
    const isAnswer = thread && sent.action !== 'opened';
    const news = isAnswer ? stepsFromSite(note, thread.steps.slice(1), { sent }) : [];
    const edit = { note: noteId, base: 0, steps: [...news, ...markSteps(id, sent)] };
    if (await store.commitForGood('publication', 'Record a publication', [edit]))
      await ask('osm.forgetAttempt', { id });
  }
}
