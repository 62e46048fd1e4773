import { BehaviorSubject, Subject } from 'rxjs';
import type { Page } from '../../shared/sync/page';
import { MAX_AWAITING } from '../../shared/sync/protocol';
import type { JsonDocument } from '../store/database';
import type { Store } from '../store/store';
import type { Progress } from './pusher';
import type { PulledPage, ServerClient } from './server-client';

interface Fetched extends PulledPage {
  /** How many pulls had been asked for when this one was sent. */
  readonly serves: number;
  /** Changes that the server had accepted by then, and so must contain. */
  readonly expected: readonly string[];
}

/**
 * Fetches pages for RxDB to store, one at a time and always from the stored checkpoint, so that a
 * page that fails to be stored is fetched again and leaves no hole.
 */
export class Puller {
  /** Tells RxDB's replication to ask for a page. */
  readonly resync$ = new Subject<'RESYNC'>();
  readonly upToDate$ = new BehaviorSubject(false);
  /** Notes fetched in a pull of several pages. */
  readonly progress$ = new BehaviorSubject<Progress | null>(null);
  /** Changes that the server accepted and has since lost. */
  readonly lost$ = new Subject<readonly string[]>();
  private requests = 0;
  private storing: (Fetched & { readonly id: string }) | undefined;
  /** The next page, fetched while the one before it is stored. */
  private ahead: Promise<Fetched> | undefined;

  constructor(
    private readonly store: Store,
    private readonly server: ServerClient,
    private readonly accepted: Set<string>,
  ) {}

  request(): void {
    this.requests++;
    this.upToDate$.next(false);
    this.resync$.next('RESYNC');
  }

  /** The next document to store, if there is one. */
  async next(): Promise<JsonDocument | undefined> {
    if (this.storing || this.upToDate$.value) return undefined;
    const fetching = this.ahead ?? this.fetch(this.store.checkpoint);
    this.ahead = undefined;
    const fetched = await fetching;
    const { page, json } = fetched;
    if (page.remaining === 0 && page.notes.length === 0 && page.contains.length === 0) {
      this.finish(fetched);
      return undefined;
    }
    const ahead = page.remaining > 0 ? this.fetch(page.checkpoint) : undefined;
    // Its failure is reported when it is awaited.
    ahead?.catch(() => undefined);
    this.storing = { ...fetched, id: await this.store.expectPage(json) };
    // Only now: after a page that could not be copied, the next one would leave a hole.
    this.ahead = ahead;
    return { id: this.storing.id, data: { json } };
  }

  stored(id: string): void {
    const fetched = this.storing;
    if (fetched?.id !== id) return;
    this.storing = undefined;
    this.store.receive(id, fetched.page);
    this.finish(fetched);
  }

  notStored(): void {
    this.storing = undefined;
    this.ahead = undefined;
  }

  private async fetch(checkpoint: Page['checkpoint'] | null): Promise<Fetched> {
    const serves = this.requests;
    const awaiting = this.store.outbox.sendable.slice(0, MAX_AWAITING).map(({ id }) => id);
    const expected = awaiting.filter((id) => this.accepted.has(id));
    return { ...(await this.server.pull({ checkpoint, awaiting })), serves, expected };
  }

  private finish({ page, serves, expected }: Fetched): void {
    if (page.remaining > 0) {
      const done = (this.progress$.value?.done ?? 0) + page.notes.length;
      this.progress$.next({ done, total: done + page.remaining });
      this.resync$.next('RESYNC');
      return;
    }
    this.progress$.next(null);
    const contained = new Set(page.contains);
    for (const id of [...contained, ...expected]) this.accepted.delete(id);
    const lost = expected.filter((id) => !contained.has(id));
    if (lost.length > 0) this.lost$.next(lost);

    if (serves === this.requests && contained.size < MAX_AWAITING) this.upToDate$.next(true);
    else this.resync$.next('RESYNC');
  }
}
