import type {
  BackupEntry,
  CheckedBackup,
  KeptBackup,
  Manifest,
  PhotoPacking,
} from '../../shared/desktop/recovery';
import { SerialQueue } from '../../shared/serial-queue';
import { ask, mainPageCopy } from '../bridge';
import { openDatabase } from '../store/database';
import { PulledPages } from '../store/pulled-pages';
import { describeStorageError } from '../store/save-state';
import type { Store } from '../store/store';
import { STORE_FORMAT } from '../store/store-info';
import type { Membership } from '../team/membership';
import { parseWorkspace } from '../workspace/state';
import { withWorkOf } from '../workspace/work';
import type { Workspace } from '../workspace/workspace';
import { storeChanges } from './carry-over';
import { deleteStore, listDatabases } from './databases';
import { durableStorage } from './durable-storage';
import { fillStore } from './fill-store';
import { describeProfile, takeSnapshot } from './snapshot';

export interface Watcher {
  readonly signal?: AbortSignal;
  readonly onProgress?: (fraction: number) => void;
  /** For a backup to a file, whose photos follow all else. */
  readonly onPhoto?: (packing: PhotoPacking) => void;
  /** Photos that such a backup is not to hold. */
  readonly omit?: readonly string[];
}

/** Backs the profile up and restores it, one job at a time. */
export class Backups {
  private readonly jobs = new SerialQueue();

  constructor(
    private readonly store: Store,
    private readonly workspace: Workspace,
    private readonly membership: Membership,
  ) {}

  get present(): Manifest {
    return describeProfile(this.store, this.workspace.state, this.membership.team$.value);
  }

  /** Asks where, and returns the file's name; null if the user cancels. */
  saveToFile(watcher: Watcher): Promise<string | null> {
    return this.jobs.run(() => this.write('file', watcher));
  }

  /** Says whether there was anything new to back up. */
  saveIfChanged(): Promise<boolean> {
    return this.jobs.run(async () => {
      const { notes, unsent, fingerprint } = this.present;
      if (notes + unsent === 0) return false;
      const newest = (await ask('backup.list')).find(({ reason }) => reason === 'automatic');
      if (newest?.manifest.fingerprint === fingerprint) return false;
      await this.write('automatic', {});
      return true;
    });
  }

  /** Checks a kept backup, or with null a file that the user chooses. */
  async check(number: number | null): Promise<CheckedBackup | null> {
    const backup = await this.jobs.run(() => ask('restore.check', { number }));
    if (backup && backup.manifest.storeFormat > STORE_FORMAT)
      throw new Error('This backup was made by a newer Cairn. Update Cairn to restore it.');
    return backup;
  }

  /**
   * Fills a second store beside the one in use, so that nothing is replaced until all is there.
   * With `keepsUnsent`, the work that exists only on this computer is carried over.
   */
  restore(
    backup: CheckedBackup,
    keepsUnsent: boolean,
    { signal, onProgress }: Watcher,
  ): Promise<void> {
    return this.jobs.run(async () => {
      const name = await ask('restore.begin');
      let workspace: string;
      try {
        const entries = readEntries(backup, { signal, onProgress: (f) => onProgress?.(f * 0.7) });
        workspace = await this.fill(name, entries, keepsUnsent);
        await this.savePresent({ signal, onProgress: (f) => onProgress?.(0.7 + f * 0.3) });
        signal?.throwIfAborted();
      } catch (cause) {
        await deleteStore(name);
        await ask('restore.abandon', { name });
        throw new Error(`${describeStorageError(cause)} Nothing was replaced.`, { cause });
      }
      if (keepsUnsent)
        workspace = JSON.stringify(
          withWorkOf(parseWorkspace(workspace).state, this.workspace.state),
        );
      const databases = await listDatabases(name);
      const { madeAt } = backup.manifest;
      await ask('restore.commit', { name, databases, workspace, madeAt, keepsUnsent });
      location.reload();
    });
  }

  /** Returns the backup's workspace. A change that is made after this comes over in the journal. */
  private async fill(
    name: string,
    entries: AsyncIterable<BackupEntry>,
    keepsUnsent: boolean,
  ): Promise<string> {
    const discarded = new Set(await ask('discards.list'));
    const database = await openDatabase(name, durableStorage());
    try {
      const pages = new PulledPages(database.batches, mainPageCopy(name));
      const { workspace, headers } = await fillStore({ database, pages }, entries, discarded);
      await storeChanges(database, headers, keepsUnsent ? this.store.outbox : undefined);
      return workspace;
    } finally {
      await database.rx.close();
    }
  }

  /** Goes round again if the user made a change meanwhile. */
  private async savePresent(watcher: Watcher): Promise<void> {
    const { outbox, view } = this.store;
    if (view.all.length + outbox.headers.length + this.workspace.state.templates.length === 0)
      return;
    const saved = new Set(outbox.headers.map(({ id }) => id));
    await this.write('before-restore', watcher);
    if (outbox.headers.some(({ id }) => !saved.has(id))) await this.savePresent(watcher);
  }

  private async write(
    reason: KeptBackup['reason'] | 'file',
    { signal, onProgress, onPhoto, omit = [] }: Watcher,
  ): Promise<string | null> {
    const team = this.membership.team$.value;
    const { manifest, size, entries } = takeSnapshot(this.store, this.workspace.state, team);
    const fileName = await ask('backup.begin', { reason, manifest, omit: [...omit] });
    if (fileName === null) return null;
    let written = 0;
    let keep = false;
    try {
      for await (const entry of entries) {
        signal?.throwIfAborted();
        await ask('backup.write', entry);
        onProgress?.(++written / size);
      }
      if (reason === 'file') await packPhotos({ signal, onPhoto });
      keep = true;
    } finally {
      await ask('backup.end', { keep });
    }
    return fileName;
  }
}

async function packPhotos({ signal, onPhoto }: Watcher): Promise<void> {
  for (;;) {
    signal?.throwIfAborted();
    const packing = await ask('backup.packPhoto');
    if (packing.total > 0) onPhoto?.(packing);
    if (packing.done === packing.total) return;
  }
}

async function* readEntries(
  { entries }: CheckedBackup,
  { signal, onProgress }: Watcher,
): AsyncGenerator<BackupEntry> {
  let read = 0;
  for (let entry = await ask('restore.read'); entry; entry = await ask('restore.read')) {
    signal?.throwIfAborted();
    yield entry;
    onProgress?.(++read / entries);
  }
}
