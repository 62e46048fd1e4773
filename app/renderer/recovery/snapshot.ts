import type { ChangeHeader } from '../../shared/changes/header';
import type { Team } from '../../shared/desktop/bridge';
import type { BackupEntry, Manifest } from '../../shared/desktop/recovery';
import { encodePage } from '../../shared/sync/page';
import type { Store } from '../store/store';
import { STORE_FORMAT, type StoreInfo } from '../store/store-info';
import type { WorkspaceState } from '../workspace/state';

const NOTES_PER_PAGE = 1000;

export interface Snapshot {
  readonly manifest: Manifest;
  /** How many entries to expect. */
  readonly size: number;
  readonly entries: AsyncIterable<BackupEntry>;
}

const entry = (name: string, text: string): BackupEntry => ({
  name,
  data: new TextEncoder().encode(text),
});

export function describeProfile(
  { view, outbox, lineage, checkpoint }: Store,
  { drafts, templates }: WorkspaceState,
  team: Team | null,
): Manifest {
  const { headers } = outbox;
  const typed = Object.values(drafts).map(({ text }) => text.length);
  const unsentTemplates = templates.filter(({ unsent }) => unsent);
  const marks = [lineage, checkpoint?.seq, headers.length, headers.at(-1)?.id, ...typed];
  return {
    madeAt: Date.now(),
    storeFormat: STORE_FORMAT,
    notes: view.all.reduce((count, note) => count + Number(!!note && note.status !== 'hidden'), 0),
    unsent: headers.filter(({ state }) => state !== 'confirmed').length + unsentTemplates.length,
    drafts: typed.length,
    team: team && { url: team.url, server: team.server },
    fingerprint: [
      ...marks,
      ...unsentTemplates.map(({ content }) => JSON.stringify(content)),
    ].join(),
  };
}

/**
 * The profile as it is at this instant. Notes and headers never change in place, so holding on to
 * them is enough: editing, pulling and compaction go on while the entries are read.
 */
export function takeSnapshot(store: Store, workspace: WorkspaceState, team: Team | null): Snapshot {
  const { view, checkpoint, lineage } = store;
  const { headers } = store.outbox;
  const manifest = describeProfile(store, workspace, team);
  const pulled = view.all.map((_, slot) => view.pulledAt(slot)).filter((note) => !!note);
  const pages = checkpoint ? Math.max(1, Math.ceil(pulled.length / NOTES_PER_PAGE)) : 0;
  const info: StoreInfo = { format: STORE_FORMAT, lineage, sweptAt: manifest.madeAt };

  async function* entries(): AsyncGenerator<BackupEntry> {
    yield entry('info', JSON.stringify(info));
    yield entry('workspace', JSON.stringify(workspace));
    for (const header of headers) yield* changeEntries(store, header);
    for (let page = 0; checkpoint && page < pages; page++) {
      const notes = pulled.slice(page * NOTES_PER_PAGE, (page + 1) * NOTES_PER_PAGE);
      yield entry(`pages/${page}`, encodePage({ checkpoint, remaining: 0, contains: [], notes }));
    }
  }
  const size = headers.reduce((sum, { parts }) => sum + parts + 1, 2 + pages);
  return { manifest, size, entries: entries() };
}

async function* changeEntries(
  { outbox }: Store,
  header: ChangeHeader,
): AsyncGenerator<BackupEntry> {
  let parts: string[];
  try {
    parts = await outbox.readParts(header);
  } catch (error) {
    // One that was discarded since, or that the server has, is no loss.
    await outbox.settled();
    if (outbox.headers.some(({ id, state }) => id === header.id && state !== 'confirmed'))
      throw error;
    return;
  }
  for (const [index, part] of parts.entries()) yield entry(`parts/${header.id}/${index}`, part);
  yield entry(`changes/${header.id}`, JSON.stringify(header));
}
