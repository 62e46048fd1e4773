import { BehaviorSubject, distinctUntilKeyChanged, interval, merge } from 'rxjs';
import { messageOf } from '../../shared/notes/text';
import { SerialQueue } from '../../shared/serial-queue';
import { toForm, type TemplateDraft } from '../../shared/templates/form';
import { copyOf, markSent, reconcile, type KeptTemplate } from '../../shared/templates/reconcile';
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

/** The server announces news of notes only, so it is asked this often. */
const POLL_INTERVAL = 60_000;
const OLD_SERVER = 'The server is too old to share templates. Ask your admin to update it.';

/** The templates, which are kept with the workspace and exchanged whenever the notes are up to date. */
export class Templates {
  /** By name. */
  readonly list$ = new BehaviorSubject<readonly ListedTemplate[]>([]);
  /** Why the server turned down the last exchange. */
  readonly refusal$ = new BehaviorSubject<string | null>(null);
  private readonly exchanges = new SerialQueue();
  private exchangedAt = -Infinity;
  private pausedUntil = -Infinity;

  constructor(private readonly app: CoreApp) {
    const { workspace, sync, membership, vocabulary } = app;
    workspace.watch('templates').subscribe((kept) => {
      const list = kept
        .flatMap(({ id, content, unsent }) =>
          content ? { ...content, id, isUnsent: !!unsent } : [],
        )
        .sort((a, b) => a.name.localeCompare(b.name));
      vocabulary.offered = tagsOfTemplates(list);
      this.list$.next(list);
    });
    membership.team$.subscribe(() => (this.exchangedAt = this.pausedUntil = -Infinity));
    merge(sync.status$.pipe(distinctUntilKeyChanged('kind')), interval(POLL_INTERVAL)).subscribe(
      () => {
        const isDue = performance.now() - this.exchangedAt > POLL_INTERVAL / 2;
        if (isDue || this.changes.length > 0) this.refresh();
      },
    );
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

  /** Does nothing while the server is out of reach. */
  refresh(): void {
    void this.exchanges.run(async () => {
      const team = this.app.membership.team$.value;
      if (!team || this.app.sync.status$.value.kind !== 'up-to-date') return;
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

  private get kept(): readonly KeptTemplate[] {
    return this.app.workspace.state.templates;
  }

  private get changes(): KeptTemplate[] {
    const maySend = this.app.membership.actor.role !== 'viewer';
    return this.kept.filter(({ unsent }) => maySend && unsent);
  }

  private keep(templates: KeptTemplate[]): void {
    if (JSON.stringify(templates) !== JSON.stringify(this.kept))
      this.app.workspace.update({ templates });
  }

  private async exchange(server: string): Promise<void> {
    const client = new ServerClient(mainTransport, server, new AbortController().signal);
    // A copy, or what a restored server lacks, goes in the second round.
    for (let round = 0; round === 0 || (round === 1 && this.changes.length > 0); round++) {
      this.keep(markSent(this.kept));
      const changes = this.changes.map(({ id, base, content }) => ({ id, base, content }));
      const { templates } = await client.templates({ changes });
      if (this.app.membership.team$.value?.server !== server) return;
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
