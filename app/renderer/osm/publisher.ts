import { BehaviorSubject, filter, firstValueFrom, of, skip, timeout } from 'rxjs';
import type { Edit } from '../../shared/changes/change';
import { positionValue } from '../../shared/notes/fields';
import { keyOf, type Note } from '../../shared/notes/note';
import { messageOf, plural } from '../../shared/notes/text';
import { threadOf } from '../../shared/notes/thread';
import type { Delivery, Parcel } from '../../shared/osm/bridge';
import { JUST_NOW, stepsFromSite } from '../../shared/osm/incoming';
import { markOn, marksOf, openingMark } from '../../shared/osm/marks';
import { birthOf, linkOf } from '../../shared/osm/public-note';
import { digestOf, fromPublicText } from '../../shared/osm/public-text';
import { realmOf } from '../../shared/osm/site';
import { workOn } from '../../shared/osm/work';
import { ask } from '../bridge';
import type { CoreApp } from '../shell/app';
import type { Outcome } from './downloads';
import type { Osm } from './osm';
import type { NoteMark } from './published';
import type { Item } from './review';

export interface Sending {
  readonly done: number;
  readonly total: number;
}

/** `already`: it needed no sending. `held`: it is still in the list, with the reason. `lapsed`: it was taken back meanwhile. */
type Fate = 'published' | 'anonymous' | 'already' | 'held' | 'lapsed';

/** How long the team's server may hold up publishing. The look at the site guards it as well. */
const SYNC_PATIENCE = 10_000;
const ANONYMOUS =
  'Your sign-in was revoked at the last moment, so the site published one note without your name. Sign in again.';
const LEFT_TEAM = 'You changed teams, so nothing more was sent.';
const CHANGED = 'It was changed after you ticked it, so it was not sent. Read it again.';
const MEANWHILE = {
  closed: 'Someone has closed the note meanwhile. Nothing was sent, and your text is kept.',
  open: 'Someone has reopened the note meanwhile. Your text can go as a comment.',
};

function describe(fates: readonly Fate[], total: number, isUnsure: boolean): string {
  const count = (fate: Fate): number => fates.filter((each) => each === fate).length;
  const [published, already] = [count('published') + count('anonymous'), count('already')];
  const lapsed = count('lapsed');
  const left = total - published - already - lapsed;
  const none = isUnsure ? 'Nothing was confirmed.' : 'Nothing was published.';
  return [
    published > 0 ? `Published ${plural(published, 'item')}.` : none,
    already > 0 && `${plural(already, 'item was', 'items were')} on the site already.`,
    lapsed > 0 && `${plural(lapsed, 'item was', 'items were')} taken back meanwhile.`,
    left > 0 && `${plural(left, 'item is', 'items are')} still in the list.`,
  ]
    .filter(Boolean)
    .join(' ');
}

/** Sends the ticked items out, to the site or to a file for JOSM, and marks what became of each. */
export class Publisher {
  readonly sending$ = new BehaviorSubject<Sending | null>(null);
  readonly outcome$ = new BehaviorSubject<Outcome | null>(null);
  private isStopped = false;
  /** The server's id of the team whose items are going out. */
  private team: string | undefined;

  constructor(
    private readonly app: CoreApp,
    private readonly osm: Osm,
  ) {}

  publish(items: readonly Item[]): Promise<void> {
    const fates: Fate[] = [];
    const work = async (): Promise<void> => {
      const held = new Set<string>();
      for (const item of items) {
        if (this.isStopped) break;
        this.checkTeam();
        // The rest of a note's items may depend on one that did not go.
        const fate = held.has(item.note.id) ? 'held' : await this.send(item);
        if (fate === 'held') held.add(item.note.id);
        this.sending$.next({ done: fates.push(fate), total: items.length });
        if (fate === 'anonymous') throw new Error(ANONYMOUS);
      }
    };
    return this.run(items, work, () =>
      describe(
        fates,
        items.length,
        this.osm.state.attempts.some(({ sent }) => !sent),
      ),
    );
  }

  exportForJosm(items: readonly Item[]): Promise<void> {
    let summary = 'Nothing was exported.';
    const work = async (): Promise<void> => {
      this.checkTeam();
      const { attempts } = this.osm.state;
      if (items.some(({ id }) => attempts.some(({ note, event }) => id === `${note} ${event}`)))
        throw new Error(
          'An item may be on the site already, and JOSM would not look. Publish it from Cairn, or untick it.',
        );
      if (items.some((item) => this.hasChanged(item)))
        throw new Error('An item was changed after you ticked it. Read it again.');
      const going = items.flatMap((item) => {
        const note = this.noteIfStillDue(item);
        return note ? { item, parcel: this.parcelOf(item, note) } : [];
      });
      const parcels = going.map(({ parcel }) => parcel);
      const fileName = parcels.length > 0 && !this.isStopped && (await ask('osm.export', parcels));
      if (!fileName) return;
      if (this.osm.hasLeft(this.team))
        throw new Error(`You changed teams, so do not upload ${fileName}.`);
      await this.osm.published.mark('Hand to JOSM', parcels.map(exportedMark));
      for (const { item } of going) this.osm.review.forget(item);
      summary = `Exported ${plural(going.length, 'item')} to ${fileName}. Open it in JOSM, and upload it once. Cairn no longer offers what is in it.`;
    };
    return this.run(items, work, () => summary);
  }

  setAside(item: Item, outcome: 'private' | 'offered'): void {
    const { note, work } = item;
    this.osm.review.tick(item, false);
    const label = outcome === 'private' ? 'Keep private' : 'Offer for publishing again';
    void this.osm.published.mark(label, [[note.id, { outcome, event: work.event }]]);
  }

  stop(): void {
    this.isStopped = true;
    void ask('osm.cancel', 'send');
  }

  private async run(
    items: readonly Item[],
    work: () => Promise<void>,
    summarise: () => string,
  ): Promise<void> {
    if (this.sending$.value) return;
    const { toasts, dialog$, sync } = this.app;
    let problem: string | undefined;
    this.isStopped = false;
    this.team = this.app.store.outbox.team?.server;
    this.outcome$.next(null);
    this.sending$.next({ done: 0, total: items.length });
    try {
      await this.hearFromTeam();
      await this.osm.changing(work());
    } catch (error) {
      problem = messageOf(error);
    }
    sync.syncNow();
    const summary = summarise();
    this.sending$.next(null);
    this.outcome$.next({ summary, problem });
    if (dialog$.value === 'osm-review') return;
    if (problem) toasts.error(`${problem} ${summary}`);
    else toasts.show(summary);
  }

  private checkTeam(): void {
    if (this.osm.hasLeft(this.team)) throw new Error(LEFT_TEAM);
  }

  /** A teammate may have sent some of it. */
  private async hearFromTeam(): Promise<void> {
    const { sync } = this.app;
    if (['no-team', 'diverged'].includes(sync.status$.value.kind)) return;
    sync.syncNow();
    await firstValueFrom(
      sync.status$.pipe(
        skip(1),
        filter(({ kind }) => kind !== 'syncing'),
        timeout({ first: SYNC_PATIENCE, with: () => of(null) }),
      ),
    );
  }

  private noteIfStillDue({ note: { id }, work }: Item): Note | undefined {
    const note = this.app.store.view.get(id);
    const current = note && workOn(note).find(({ event }) => event === work.event);
    return current?.action === work.action && !current.setAside ? note : undefined;
  }

  /** As by a teammate's correction, or a redaction, that a sync has brought since the review. */
  private hasChanged({ id, note: reviewed, action, text }: Item): boolean {
    const note = this.app.store.view.get(reviewed.id);
    const item = note && this.osm.review.itemsOf(note).find((each) => each.id === id);
    if (!item) return false;
    return (
      item.text !== text || (action === 'opened' && positionValue(note) !== positionValue(reviewed))
    );
  }

  /** The public notes that others of the team's notes at this very place were published as. */
  private claimedAt({ lat, lon }: Note): string[] {
    return this.app.store.view.all
      .filter((note) => note?.lat === lat && note.lon === lon)
      .flatMap((note) => (note && openingMark(note)?.source) ?? []);
  }

  private async send(item: Item): Promise<Fate> {
    const { review } = this.osm;
    if (this.hasChanged(item)) {
      review.setRemark(item, CHANGED);
      return 'held';
    }
    const note = this.noteIfStillDue(item);
    const delivery = note && (await ask('osm.send', this.parcelOf(item, note)));
    if (delivery === null) return 'held';
    if (delivery?.kind === 'sent') {
      await this.osm.record({ ...delivery.attempt, team: this.team }, delivery.thread);
      review.forget(item);
      if (delivery.how === 'anonymously') return 'anonymous';
      return delivery.how === 'before' ? 'already' : 'published';
    }
    this.checkTeam();
    if (delivery) this.holdBack(item, delivery);

    const now = this.app.store.view.get(item.note.id);
    if (now && workOn(now).some(({ event }) => event === item.work.event)) return 'held';
    if (!delivery && !(now && markOn(now, item.work.event)?.outcome === 'sent')) return 'lapsed';
    review.forget(item);
    return 'already';
  }

  private holdBack(item: Item, delivery: Exclude<Delivery, { kind: 'sent' }>): void {
    const { review } = this.osm;
    if ('thread' in delivery) {
      this.takeNews(item.note.id, delivery.thread);
      review.setRemark(item, MEANWHILE[delivery.kind]);
    } else if (!('reason' in delivery)) review.setAbsence(item.note.id, delivery.kind);
    else if (delivery.kind === 'unsure') throw new Error(delivery.reason);
    else review.setRemark(item, delivery.reason);
  }

  private takeNews(id: string, thread: Edit): void {
    const { store } = this.app;
    const note = store.view.get(id);
    const steps = note ? stepsFromSite(note, thread.steps.slice(1), { asOf: JUST_NOW }) : [];
    const edits = [{ note: id, base: 0, steps }];
    if (steps.length > 0) void store.commitForGood('publication', 'Refresh an OSM note', edits);
  }

  /** The text and the place are those that were reviewed. `note` is as it is now. */
  private parcelOf(
    { note: { lat, lon }, work: { event }, action, text }: Item,
    note: Note,
  ): Parcel {
    const link = linkOf(note);
    const keys = threadOf(note).map(({ trace }) => keyOf(trace));
    const sent = marksOf(note).filter((mark) => mark.outcome === 'sent');
    const isNew = action === 'opened';
    return {
      note: note.id,
      event,
      action,
      text,
      lat,
      lon,
      realm: isNew || !link ? realmOf(this.osm.state.url) : link.realm,
      team: this.team,
      target: link && !isNew ? { number: link.number, ...birthOf(note) } : undefined,
      others: isNew
        ? [note.source ?? '', ...sent.map(({ source }) => source), ...this.claimedAt(note)]
        : [...keys.slice(0, keys.indexOf(event)), ...sent.map(({ there }) => there)],
    };
  }
}

function exportedMark({ note, event, action, text, lat, lon }: Parcel): NoteMark {
  const [place, digest] = [positionValue({ lat, lon }), digestOf(fromPublicText(text))];
  return [note, { outcome: 'exported', event, action, place, digest }];
}
