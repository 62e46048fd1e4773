import { BehaviorSubject, distinctUntilKeyChanged, interval, merge } from 'rxjs';
import { messageOf } from '../../shared/notes/text';
import { SerialQueue } from '../../shared/serial-queue';
import { belongsTo, byOwner, type Owner } from '../../shared/sync/owner';
import { toForm, type TemplateDraft } from '../../shared/templates/form';
import {
  copyOf,
  markSent,
  reconcile,
  withBrought,
  type KeptTemplate,
} from '../../shared/templates/reconcile';
import { tagsOfTemplates, type Template } from '../../shared/templates/template';
import { mainTransport } from '../bridge';
import type { CoreApp } from '../shell/app';
import { SyncError } from '../sync/problem';
import { PauseAsked } from '../sync/retrier';
import { ServerClient } from '../sync/server-client';

export interface ListedTemplate extends Template {
  readonly id: string;
  readonly isUnsent: boolean;
}

export interface TemplatesSetAside {
  readonly team: Owner;
  readonly names: readonly string[];
}

/** The server announces news of notes only, so it is asked this often. */
const POLL_INTERVAL = 60_000;
const OLD_SERVER = 'The server is too old to share templates. Ask your admin to update it.';

/** The templates, which are kept with the workspace and exchanged whenever the notes are up to date. */
export class Templates {
  /** By name. */
  readonly list$ = new BehaviorSubject<readonly ListedTemplate[]>([]);
  /** Those of other teams, which are neither offered nor sent. */
  readonly setAside$ = new BehaviorSubject<readonly TemplatesSetAside[]>([]);
  /** Why the server turned down the last exchange. */
  readonly refusal$ = new BehaviorSubject<string | null>(null);
  /** That reason, while the server lacks an edit or a deletion of mine. */
  readonly holdUp$ = new BehaviorSubject<string | undefined>(undefined);
  private readonly exchanges = new SerialQueue();
  private exchangedAt = -Infinity;
  private pausedUntil = -Infinity;

  constructor(private readonly app: CoreApp) {
    const { workspace, sync, membership, store } = app;
    merge(workspace.watch('templates'), store.outbox.team$).subscribe(() => this.show());
    merge(this.list$, this.refusal$).subscribe(() => {
      const hasUnsent = this.kept.some(({ unsent }) => unsent);
      this.holdUp$.next((hasUnsent && this.refusal$.value) || undefined);
    });
    membership.team$.subscribe(() => {
      this.exchangedAt = this.pausedUntil = -Infinity;
      this.refusal$.next(null);
    });
    merge(sync.status$.pipe(distinctUntilKeyChanged('kind')), interval(POLL_INTERVAL)).subscribe(
      () => {
        const isDue = performance.now() - this.exchangedAt > POLL_INTERVAL / 2;
        if (isDue || this.changes.length > 0) this.refresh();
      },
    );
  }

  /** How many were made in no team, and so go to the first that is joined. */
  get unownedCount(): number {
    return this.kept.filter(({ team, content }) => content && !team).length;
  }

  /** Where several have the key, the first by name. */
  withKey(key: string): ListedTemplate | undefined {
    return this.list$.value.find((template) => template.key === key);
  }

  /** Null deletes it. */
  save(id: string, content: Template | null): void {
    const old = this.kept.find((one) => one.id === id);
    const next = { id, base: old?.base ?? 0, content, unsent: old?.unsent ?? [] };
    this.keep([...this.kept.filter((one) => one !== old), next]);
    this.refresh();
  }

  /** If a teammate's edit has arrived while this one was typed, it becomes a copy. */
  saveDraft({ id, from }: TemplateDraft, content: Template): void {
    const present = this.list$.value.find((template) => template.id === id);
    if (!present || !from || JSON.stringify(toForm(present)) === JSON.stringify(from)) {
      this.save(id, content);
      return;
    }
    this.save(crypto.randomUUID(), copyOf(content));
    this.tellOvertaken([present.name]);
  }

  /** Moves another team's templates to the present one. Only ever at a person's word. */
  bring({ server }: Owner): void {
    const brought = this.others.filter(({ team, content }) => content && team?.server === server);
    this.keep(
      withBrought(this.kept, brought, () => crypto.randomUUID()),
      this.others.filter((one) => !brought.includes(one)),
    );
    this.refresh();
  }

  /** Does nothing while the server is out of reach. */
  refresh(): void {
    void this.exchanges.run(async () => {
      const team = this.app.membership.team$.value;
      if (!team || !this.isInStepWith(team.server)) return;
      if (performance.now() < this.pausedUntil) return;
      try {
        await this.exchange(team.server);
        this.refusal$.next(null);
      } catch (error) {
        if (error instanceof PauseAsked)
          this.pausedUntil = performance.now() + error.seconds * 1000;
        if (error instanceof SyncError && error.problem.kind === 'offline') return;
        const isOld = error instanceof SyncError && error.code === 'not-found';
        this.refusal$.next(isOld ? OLD_SERVER : messageOf(error));
      }
      this.exchangedAt = performance.now();
    });
  }

  /** The team whose notes are shown. A desktop with no notes stays with that of its templates. */
  private get team(): Owner | undefined {
    const { store, workspace } = this.app;
    return store.outbox.team ?? workspace.state.templates.at(-1)?.team;
  }

  private get kept(): readonly KeptTemplate[] {
    return this.app.workspace.state.templates.filter((one) => belongsTo(one, this.team));
  }

  private get others(): readonly KeptTemplate[] {
    return this.app.workspace.state.templates.filter((one) => !belongsTo(one, this.team));
  }

  private isInStepWith(server: string): boolean {
    return this.app.sync.status$.value.kind === 'up-to-date' && this.team?.server === server;
  }

  private show(): void {
    const { kept, others } = this;
    // Those that name no team go to the first one, and stay with it.
    if (this.team && kept.some(({ team }) => !team)) this.keep(kept);
    const list = kept
      .flatMap(({ id, content, unsent }) => (content ? { ...content, id, isUnsent: !!unsent } : []))
      .sort((a, b) => a.name.localeCompare(b.name));
    this.app.vocabulary.offered = tagsOfTemplates(list);
    this.list$.next(list);
    this.setAside$.next(
      byOwner(others.filter(({ content }) => content)).map(([team, templates]) => ({
        team,
        names: templates.flatMap(({ content }) => content?.name ?? []),
      })),
    );
  }

  private get changes(): KeptTemplate[] {
    const maySend = this.app.membership.actor.role !== 'viewer';
    return this.kept.filter(({ unsent }) => maySend && unsent);
  }

  private keep(own: readonly KeptTemplate[], others = this.others): void {
    const { team, app } = this;
    const templates = [...others, ...own.map((one) => ({ ...one, team }))];
    if (JSON.stringify(templates) !== JSON.stringify(app.workspace.state.templates))
      app.workspace.update({ templates });
  }

  private async exchange(server: string): Promise<void> {
    const client = new ServerClient(mainTransport, server, new AbortController().signal);
    // A copy, or what a restored server lacks, goes in the second round.
    for (let round = 0; round === 0 || (round === 1 && this.changes.length > 0); round++) {
      if (!this.isInStepWith(server)) return;
      this.keep(markSent(this.kept));
      const changes = this.changes.map(({ id, base, content }) => ({ id, base, content }));
      const { templates } = await client.templates({ changes });
      if (this.team?.server !== server) return;
      const { kept, overtaken } = reconcile(this.kept, templates, () => crypto.randomUUID());
      this.keep(kept);
      if (overtaken.length > 0) this.tellOvertaken(overtaken);
    }
  }

  private tellOvertaken(names: readonly string[]): void {
    this.app.toasts.show(
      `A teammate changed the template “${names.join('”, “')}” first. Theirs stands, and an edit of yours is kept as a copy.`,
    );
  }
}
