import { randomBytes } from 'node:crypto';
import { z } from 'zod';
import type { RequestArguments } from '../../shared/desktop/bridge';
import {
  noticeSchema,
  storeNameSchema,
  troubleSchema,
  type RecoveryNotice,
  type StoreRecord,
  type Trouble,
} from '../../shared/desktop/recovery';
import { logFailure, PlainError } from '../failure';
import type { Journal } from '../journal/journal';
import type { SettingsFile } from '../profile/settings-file';
import type { PageFolders } from './page-folder';
import type { StoreFolder } from './store-folder';

export const storeStateSchema = z.object({
  name: storeNameSchema.nullable().default(null),
  databases: z.array(z.string()).default([]),
  obsolete: z.array(storeNameSchema).default([]),
  /** A rebuild that has begun, and has not yet ended in an open store. */
  rebuilding: z.object({ trouble: troubleSchema, setAside: z.boolean() }).nullable().default(null),
  /** A restore that is decided, and has yet to replace the journal and the workspace. */
  restoring: z
    .object({ workspace: z.string(), keepsUnsent: z.boolean().default(false) })
    .nullable()
    .default(null),
  notices: z.array(noticeSchema).default([]),
});
export type StoreState = z.infer<typeof storeStateSchema>;

interface Surroundings {
  readonly file: SettingsFile<StoreState>;
  readonly folder: StoreFolder;
  readonly journal: Journal;
  readonly pages: PageFolders;
  readonly saveWorkspace: (json: string) => Promise<void>;
  /** Has Chromium close and erase IndexedDB. */
  readonly eraseStore: () => Promise<void>;
}

/** Knows which store is the profile's, and sees it through a rebuild or a restore. */
export class StoreKeeper {
  private state: StoreState;
  private readonly prepared: Promise<void>;
  private mayRebuild = true;

  constructor(private readonly around: Surroundings) {
    this.state = around.file.read() ?? storeStateSchema.parse({});
    // The last run could not get a fresh store open. Now nothing holds the folder, so it can go whole.
    const stuck = this.state.rebuilding?.trouble === 'damaged';
    this.prepared = (stuck ? around.folder.moveAside() : around.folder.hold()).catch(logFailure);
  }

  /** The page calls this before it touches IndexedDB, the journal or the workspace. */
  async begin(): Promise<StoreRecord> {
    await this.prepared;
    const { journal, saveWorkspace } = this.around;
    // A journal that cannot be read stops the start here, where it is not blamed on the store.
    const journaled = await journal.list();
    if (this.state.restoring) {
      if (!this.state.restoring.keepsUnsent) await journal.remove(journaled.map(({ id }) => id));
      await saveWorkspace(this.state.restoring.workspace);
      await this.save({ restoring: null });
    }
    const { name, databases, obsolete } = this.state;
    return { name, databases, obsolete };
  }

  /** Some or all of the store is gone. What remains stays in use. */
  async noteLoss(trouble: Trouble): Promise<void> {
    if (this.state.rebuilding) return;
    const setAside = await this.around.folder.keepHeld().catch(logFailure);
    await this.remember({ rebuilding: { trouble, setAside: setAside === true } });
  }

  /** Makes way for a fresh store, once in a run. False if that has been tried. */
  async setAside(): Promise<boolean> {
    const { folder, eraseStore } = this.around;
    if (await folder.isDiskFull())
      throw new PlainError('The disk is full. Free some space, then try again.');
    if (!this.mayRebuild) return false;
    await folder.keepAside();
    await this.save({ rebuilding: { trouble: 'damaged', setAside: true }, databases: [] });
    this.mayRebuild = false;
    await eraseStore();
    return true;
  }

  async opened(store: RequestArguments<'store.opened'>): Promise<RecoveryNotice[]> {
    const { name, databases, obsolete, recovered, wasRefilled } = store;
    const { rebuilding } = this.state;
    const fresh: RecoveryNotice[] = [];
    if (rebuilding) fresh.push({ kind: 'rebuilt', ...rebuilding, recovered, wasRefilled });
    if (this.around.journal.takeDamageReport()) fresh.push({ kind: 'journal' });
    const older = this.state.notices.filter((old) => !fresh.some(({ kind }) => kind === old.kind));
    const notices = [...older, ...fresh];
    const replaced = this.state.obsolete.filter((other) => other !== name);
    await this.around.pages.remove(replaced).catch(logFailure);
    await this.remember({ name, databases, obsolete, notices, rebuilding: null });
    await this.around.folder.release().catch(logFailure);
    return notices;
  }

  dismiss(kind: RecoveryNotice['kind']): Promise<void> {
    return this.remember({ notices: this.state.notices.filter((notice) => notice.kind !== kind) });
  }

  /** Names a store for a restore to fill. Until it is adopted, any start clears it away. */
  async stage(): Promise<string> {
    const name = `cairn-${randomBytes(6).toString('hex')}`;
    await this.save({ obsolete: [...this.state.obsolete, name] });
    return name;
  }

  /** The one write that decides a restore. */
  adopt(restored: RequestArguments<'restore.commit'>): Promise<void> {
    const { name, databases, workspace, madeAt, keepsUnsent } = restored;
    const obsolete = [...this.state.obsolete, this.state.name].filter(
      (other): other is string => other !== null && other !== name,
    );
    const notices: RecoveryNotice[] = [{ kind: 'restored', madeAt }];
    return this.save({ name, databases, obsolete, notices, restoring: { workspace, keepsUnsent } });
  }

  private async save(patch: Partial<StoreState>): Promise<void> {
    await this.around.file.write({ ...this.state, ...patch });
    this.state = { ...this.state, ...patch };
  }

  /** For what must not keep the notes from opening on a full disk. */
  private async remember(patch: Partial<StoreState>): Promise<void> {
    const before = JSON.stringify(this.state);
    this.state = { ...this.state, ...patch };
    if (JSON.stringify(this.state) !== before)
      await this.around.file.write(this.state).catch(logFailure);
  }
}
