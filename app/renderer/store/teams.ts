import type { Edit } from '../../shared/changes/change';
import type { ChangeHeader } from '../../shared/changes/header';
import { hasStep } from '../../shared/changes/merge';
import { readPart } from '../../shared/changes/parts';
import type { Note } from '../../shared/notes/note';
import { byOwner, type Owner } from '../../shared/sync/owner';
import type { Checkpoint } from '../../shared/sync/protocol';
import type { Outbox } from './outbox';
import type { NoteView } from './view';

/** For a change of 0.2.0 that may have been made in any team before this one. */
const UNKNOWN_TEAM: Owner = { server: '' };

/**
 * Decides whose notes the store holds, and so whose changes are shown and sent. That follows from
 * the pulled pages, so no kill can leave one team's changes on top of another's notes.
 */
export class Teams {
  private joined: Owner | undefined;

  constructor(
    private readonly outbox: Outbox,
    private readonly view: NoteView,
    private readonly pulled: () => { checkpoint: Checkpoint | null; lineage: string },
  ) {
    this.update();
  }

  /** Call at once when the pulled pages are replaced. */
  update(): void {
    const { outbox, joined } = this;
    const ofChanges = byOwner(outbox.headers).map(([owner]) => owner);
    const latest = outbox.headers.findLast(({ team }) => team?.server)?.team;
    const server = (this.pulled().checkpoint ?? joined ?? outbox.team ?? latest)?.server;
    if (server === undefined) return;
    const known = [joined, outbox.team, ...ofChanges];
    outbox.setTeam({ server, url: known.find((one) => one?.server === server && one.url)?.url });
  }

  /** Joining another team changes nothing here while the notes are still the first one's. */
  async follow(joined: Owner | undefined): Promise<void> {
    const before = this.outbox.team?.server;
    this.joined = joined;
    this.update();
    if (before !== this.outbox.team?.server) await this.resume();
    await this.claim();
  }

  /** Gives the present team the changes that name none. */
  async claim(): Promise<void> {
    const { team, headers } = this.outbox;
    if (!team) return;
    const { lineage } = this.pulled();
    await this.outbox.reassign(
      headers.filter((header) => !header.team),
      (header) => {
        const isFromBefore = header.lineage !== lineage && header.state !== 'waiting';
        return { ...header, team: isFromBefore ? UNKNOWN_TEAM : team };
      },
    );
  }

  /** Takes up the work that was left with the present team, on coming back to it. */
  async resume(): Promise<void> {
    const { outbox } = this;
    await outbox.show(outbox.waiting);
    for (const header of outbox.held)
      if (header.kind === 'resend' && (await this.isOnServer(header)))
        await outbox.discard([header.id]);
  }

  /** The only way from one team to another, and only ever at a person's word. */
  async bring(headers: readonly ChangeHeader[]): Promise<void> {
    const { team } = this.outbox;
    await this.outbox.reassign(headers, (header) => ({
      ...header,
      team,
      state: header.state === 'held' ? 'waiting' : header.state,
      reason: undefined,
    }));
  }

  private async isOnServer(header: ChangeHeader): Promise<boolean> {
    const { view } = this;
    const isPulled = (edit: Edit): boolean =>
      hasEvents(view.pulledAt(view.slotOf(edit.note) ?? -1), edit);
    for (let index = 0; index < header.parts; index++) {
      const part = await this.outbox.readPartIfKept(header, index);
      if (part === undefined || !readPart(part).every(isPulled)) return false;
    }
    return true;
  }
}

/** The step that yields only settles and withdraws, which the team may have taken back since. */
const hasEvents = (note: Note | undefined, { steps }: Edit): boolean =>
  !!note && steps.every(({ origin, yields }) => yields ?? (origin && hasStep(note, origin.key)));
