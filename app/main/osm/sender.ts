import { randomUUID } from 'node:crypto';
import { recordToEdit, type NoteRecord } from '../../shared/exchange/record';
import { formatDegrees } from '../../shared/notes/position';
import type { Delivery, Parcel } from '../../shared/osm/bridge';
import type { SentMark } from '../../shared/osm/marks';
import { fromPublicText, publicTextFault } from '../../shared/osm/public-text';
import { apiOf } from '../../shared/osm/site';
import { describeFailure, PlainError } from '../failure';
import { NetworkError } from '../network/patience';
import type { Account, Credentials } from './account';
import { isBusy, wordsOf, type Api, type Reply } from './api';
import type { Attempts, StoredAttempt } from './attempts';
import { candidatesIn, look, lookalikes, type Candidate } from './look';

type Sent = Extract<Delivery, { kind: 'sent' }>;

const RETRIES = 3;
/** The site gives up on a request after five minutes, so one that is not there by now never will be. */
const IN_FLIGHT = 10 * 60_000;
const ROUTES = { commented: 'comment', closed: 'close', reopened: 'reopen' };

const sentAs = ({ id, parcel }: StoredAttempt, sent: SentMark): Sent => ({
  kind: 'sent',
  attempt: { id, note: parcel.note, event: parcel.event, sent },
});

const unsure = (reason: string): Delivery => ({ kind: 'unsure', reason });

/** Publishes each parcel once, although the site cannot tell a repeat. Make one call at a time. */
export class Sender {
  constructor(
    private readonly api: Api,
    private readonly account: Account,
    private readonly attempts: Attempts,
    private readonly signal: AbortSignal,
  ) {}

  async send(parcel: Parcel): Promise<Delivery> {
    const reason = this.faultOf(parcel);
    if (reason) return { kind: 'refused', reason };
    for (let round = 0; ; round++) {
      const earlier = this.attempts.of(parcel);
      const found = earlier && (await this.recover(earlier));
      if (found) return found;
      const credentials = await this.account.check(this.api, !parcel.target, this.signal);
      const sight = await look(this.api, parcel, this.signal);
      if (typeof sight === 'string') return this.giveUp(parcel, { kind: sight });

      const others = [...parcel.others, ...candidatesIn(sight, parcel).map(({ name }) => name)];
      const { uid } = credentials;
      const attempt = { id: randomUUID(), parcel: { ...parcel, others }, uid, at: Date.now() };
      // A teammate or JOSM may have sent it. A close without words could be anybody's.
      // So could the same words without any tags.
      const hasTags = fromPublicText(parcel.text).tags.length > 0;
      const there = lookalikes(sight, parcel).find(
        (each) =>
          !each.isOvertaken &&
          (!hasTags || !!each.message.tags?.length) &&
          (parcel.text !== '' || each.uid === uid),
      );
      if (there) return { ...(await this.settle(attempt, there)), how: 'before' };
      const obstacle = obstacleTo(parcel, sight[0]);
      if (obstacle) return this.giveUp(parcel, obstacle);

      const delivery = await this.post(attempt, credentials, round);
      if (delivery) return delivery;
    }
  }

  async lookForAll(): Promise<void> {
    for (const attempt of this.attempts.all) {
      if (attempt.parcel.realm !== this.api.realm || (await this.recover(attempt))) continue;
      if (Date.now() - attempt.at > IN_FLIGHT) await this.attempts.remove(attempt.id);
    }
  }

  private faultOf({ action, text, realm, target }: Parcel): string | null {
    if (realm !== this.api.realm) return 'It is meant for another server than the one that is set.';
    if ((action === 'opened') === (target !== undefined)) return 'It names no note to answer.';
    return publicTextFault(action, text);
  }

  /** Undefined means that it is worth another look, and perhaps another try. */
  private async post(
    attempt: StoredAttempt,
    { token }: Credentials,
    round: number,
  ): Promise<Delivery | undefined> {
    const { api, attempts, signal } = this;
    const { parcel } = attempt;
    const { action, target, text, lat, lon } = parcel;
    const [path, form] =
      action === 'opened'
        ? ['/notes', { lat: formatDegrees(lat), lon: formatDegrees(lon), text }]
        : [`/notes/${target?.number ?? ''}/${ROUTES[action]}`, text ? { text } : {}];
    let reply: Reply;
    try {
      const record = (): Promise<void> => attempts.put(attempt);
      reply = await api.post(apiOf(api.url) + path, form, { token, signal }, record);
    } catch (error) {
      if (!(error instanceof NetworkError)) throw error;
      return this.afterSilence(attempt, error.message, round);
    }

    const { status } = reply;
    if (status === 200)
      return (
        (await this.accept(attempt, reply)) ??
        this.afterSilence(attempt, 'The site’s answer was unreadable.', round)
      );
    const words = wordsOf(reply);
    if (isBusy(reply)) api.wire.pace.backOff(round, reply.headers.get('retry-after'));
    // A 503 may come from the CDN after the site has saved it, so that attempt stays on record.
    if (status === 429 || status === 509) await attempts.remove(attempt.id);
    if ((isBusy(reply) || status === 409) && round < RETRIES) return undefined;
    if (status === 429 || status === 509)
      throw new PlainError(`The site is too busy (${words}). Try again later.`);
    if (status >= 500 || status === 406 || status === 408)
      return this.afterSilence(attempt, `The site failed (${words}).`, round);

    await attempts.remove(attempt.id);
    if (status === 401) throw await this.account.expire();
    if (status === 403)
      throw new PlainError(
        `The site does not let your account publish (${words}). Log in there to see why.`,
      );
    if (target && (status === 404 || status === 410))
      return { kind: status === 404 ? 'missing' : 'hidden' };
    return { kind: 'refused', reason: `The site refused it (${words}).` };
  }

  private async accept(attempt: StoredAttempt, reply: Reply): Promise<Sent | undefined> {
    const { records } = await this.api.notesIn(reply).catch(() => ({ records: [] }));
    const { parcel, uid } = attempt;
    const added = candidatesIn(records, parcel).filter(({ name }) => !parcel.others.includes(name));
    const own = added.findLast((each) => each.uid === uid) ?? added.at(-1);
    return own && this.settleOwn(attempt, own);
  }

  /** The request may still be on its way, so it is not sent again until the user says so. */
  private async afterSilence(
    attempt: StoredAttempt,
    cause: string,
    round: number,
  ): Promise<Delivery> {
    this.api.wire.pace.backOff(round);
    try {
      return (await this.recover(attempt)) ?? unsure(cause);
    } catch (error) {
      return unsure(this.signal.aborted ? cause : describeFailure(error));
    }
  }

  private async recover(attempt: StoredAttempt): Promise<Sent | undefined> {
    const { parcel, uid, sent } = attempt;
    if (sent) return sentAs(attempt, sent);
    const sight = await look(this.api, parcel, this.signal);
    if (typeof sight === 'string') return undefined;
    const own = lookalikes(sight, parcel).find(
      (each) => each.uid === uid || (each.uid === undefined && !parcel.target),
    );
    return own && this.settleOwn(attempt, own);
  }

  private async settleOwn(attempt: StoredAttempt, own: Candidate): Promise<Sent> {
    const sent = await this.settle(attempt, own);
    if (own.uid !== undefined) return sent;
    await this.account.expire();
    return { ...sent, how: 'anonymously' };
  }

  private async settle(attempt: StoredAttempt, { mark, record }: Candidate): Promise<Sent> {
    await this.attempts.put({ ...attempt, sent: mark });
    return { ...sentAs(attempt, mark), thread: recordToEdit(record) };
  }

  private async giveUp(parcel: Parcel, delivery: Delivery): Promise<Delivery> {
    const attempt = this.attempts.of(parcel);
    if (attempt) await this.attempts.remove(attempt.id);
    return delivery;
  }
}

function obstacleTo({ action }: Parcel, record: NoteRecord | undefined): Delivery | undefined {
  if (action === 'opened' || !record) return undefined;
  const status = record.status === 'open' ? 'open' : 'closed';
  const needed = action === 'reopened' ? 'closed' : 'open';
  return status === needed ? undefined : { kind: status, thread: recordToEdit(record) };
}
