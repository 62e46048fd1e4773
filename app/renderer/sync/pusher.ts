import { BehaviorSubject, Subject } from 'rxjs';
import type { ChangeHeader } from '../../shared/changes/header';
import { MAX_PUSH_CHANGES, type PushResult } from '../../shared/sync/protocol';
import type { Store } from '../store/store';
import { SyncError, type Problem } from './problem';
import type { ServerClient } from './server-client';

export interface Progress {
  readonly done: number;
  readonly total: number;
}

/** Small enough to get through a poor link before it drops. */
const TARGET_BODY_LENGTH = 500_000;

export const NOT_KEPT: Problem = {
  kind: 'failed',
  reason:
    'The server said that it had stored your changes, but does not have them. Tell your admin.',
};

/** Sends the waiting changes in the order they were made. */
export class Pusher {
  /** Parts sent of a large change. */
  readonly progress$ = new BehaviorSubject<Progress | null>(null);
  /** Fires when the server has answered a push. */
  readonly answered$ = new Subject<void>();
  /** Taken by the server, but not yet seen in a pull. Sending these again would only waste the link. */
  readonly accepted = new Set<string>();
  /** Whether a whole request was turned down, so that the change at fault must be found. */
  private oneByOne = false;
  /** Changes whose missing parts have just been sent, so that the next push must find them whole. */
  private readonly completed = new Set<string>();

  constructor(
    private readonly store: Store,
    private readonly server: ServerClient,
  ) {}

  async sendWaiting(): Promise<void> {
    const { outbox } = this.store;
    this.completed.clear();
    for (;;) {
      await outbox.settled();
      const unsent = outbox.sendable.filter(({ id }) => !this.accepted.has(id));
      if (unsent.length === 0) break;
      await this.sendSome(unsent.slice(0, this.oneByOne ? 1 : MAX_PUSH_CHANGES));
      this.answered$.next();
    }
    this.oneByOne = false;
  }

  private async sendSome(unsent: readonly ChangeHeader[]): Promise<void> {
    const changes: string[] = [];
    let length = 0;
    for (const header of unsent) {
      const change = await this.encode(header);
      if (changes.length > 0 && length + change.length > TARGET_BODY_LENGTH) break;
      changes.push(change);
      length += change.length;
    }

    let results: PushResult[];
    try {
      results = await this.server.push(this.store.checkpoint, changes);
    } catch (error) {
      if (changes.length > 1 && isAboutTheRequest(error)) this.oneByOne = true;
      else if (unsent[0]) this.holdOrThrow(unsent[0], error);
      return;
    }
    const answered = results.filter((result, index) => result.id === unsent[index]?.id);
    if (answered.length === 0)
      throw new SyncError({
        kind: 'failed',
        reason: 'The server answered without a word on the changes sent.',
      });
    const refused = answered.filter((result) => result.outcome === 'refused');
    if (refused.length > 0)
      this.store.outbox.hold(new Map(refused.map(({ id, reason }) => [id, reason])));
    for (const [index, result] of answered.entries()) {
      const header = unsent[index];
      if (result.outcome === 'applied') this.accepted.add(result.id);
      else if (result.outcome === 'incomplete' && header)
        await this.sendParts(header, result.missing);
    }
  }

  private async encode(header: ChangeHeader): Promise<string> {
    const { id, label, client, madeAt, parts, lineage } = header;
    const info = {
      id,
      label,
      client,
      madeAt,
      byValue: lineage !== this.store.lineage || undefined,
    };
    if (parts > 1) return JSON.stringify({ ...info, parts });
    return `${JSON.stringify(info).slice(0, -1)},"edits":${await this.store.outbox.readPart(header, 0)}}`;
  }

  private async sendParts(header: ChangeHeader, missing: readonly number[]): Promise<void> {
    const { outbox } = this.store;
    if (this.completed.has(header.id)) throw new SyncError(NOT_KEPT);
    try {
      for (const [sent, index] of missing.entries()) {
        if (!outbox.waiting.some(({ id }) => id === header.id)) return;
        this.progress$.next({ done: header.parts - missing.length + sent, total: header.parts });
        await this.server.sendPart(header.id, index, await outbox.readPart(header, index));
      }
      this.completed.add(header.id);
    } catch (error) {
      this.holdOrThrow(header, error);
    } finally {
      this.progress$.next(null);
    }
  }

  /** A request that can never succeed must not stand in the way of the changes behind it. */
  private holdOrThrow(header: ChangeHeader, error: unknown): void {
    if (!isAboutTheRequest(error)) throw error;
    const tooLarge =
      'The server, or a proxy before it, refuses a request this large. Ask your admin to raise its limit.';
    this.store.outbox.hold(
      new Map([[header.id, error.code === 'too-large' ? tooLarge : error.message]]),
    );
  }
}

const isAboutTheRequest = (error: unknown): error is SyncError =>
  error instanceof SyncError && ['too-large', 'invalid', 'forbidden'].includes(error.code ?? '');
