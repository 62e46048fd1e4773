import { basename, join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { z } from 'zod';
import type { RECOVERY_REQUESTS } from '../../shared/desktop/recovery-bridge';
import { Backups } from '../backups/backups';
import type { Feature, Host } from '../feature';
import { chooseBackupToRestore, chooseBackupToWrite } from '../files/dialogs';
import { findDiskTrouble } from '../profile/disk-trouble';
import { Discards } from './discards';
import { PageFolders } from './page-folder';
import { StoreKeeper } from './store-keeper';

/** A store that hangs on opening may hang on erasing too. */
const ERASE_PATIENCE_MS = 15_000;

export function startRecovery(
  { window, dialogs, profile }: Host,
  saveWorkspace: (json: string) => Promise<void>,
): Feature<typeof RECOVERY_REQUESTS> {
  const { store, storeFolder, journal, shelf } = profile;
  const backups = new Backups(shelf, profile.photos);
  const pages = new PageFolders(join(profile.folder, 'pulled'));
  const discards = new Discards(profile.settings('discarded', z.array(z.string())));
  const keeper = new StoreKeeper({
    file: store,
    folder: storeFolder,
    journal,
    pages,
    saveWorkspace,
    eraseStore: () =>
      Promise.race([
        window.webContents.session.clearStorageData({ storages: ['indexdb'] }),
        delay(ERASE_PATIENCE_MS, undefined, { ref: false }),
      ]),
  });
  const handlers: Feature<typeof RECOVERY_REQUESTS>['handlers'] = {
    'store.begin': () => keeper.begin(),
    'store.noteLoss': (trouble) => keeper.noteLoss(trouble),
    'store.setAside': () => keeper.setAside(),
    'store.opened': (opened) => keeper.opened(opened),
    'store.dismiss': (kind) => keeper.dismiss(kind),
    'store.diskTrouble': () => findDiskTrouble(profile.folder),

    'pages.list': ({ store }) => pages.of(store).list(),
    'pages.read': ({ store, id }) => pages.of(store).read(id),
    'pages.write': ({ store, entries }) => pages.of(store).write(entries),

    'discards.list': () => discards.list(),
    'discards.add': ({ ids }) => discards.add(ids),

    'backup.list': () => shelf.list(),
    'backup.begin': async ({ reason, manifest, omit }) => {
      const path = await (reason === 'file'
        ? chooseBackupToWrite(dialogs)
        : shelf.nextPath(reason));
      return path === undefined ? null : backups.begin(path, manifest, omit);
    },
    'backup.write': (entry) => backups.write(entry),
    'backup.packPhoto': () => backups.packPhoto(),
    'backup.end': ({ keep }) => backups.end(keep),

    'restore.check': async ({ number }) => {
      if (number !== null) return backups.check(await shelf.find(number), null);
      const path = await chooseBackupToRestore(dialogs);
      return path === undefined ? null : backups.check(path, basename(path));
    },
    'restore.begin': () => backups.rewind().then(() => keeper.stage()),
    'restore.read': () => backups.read(),
    'restore.abandon': ({ name }) => pages.remove([name]),
    'restore.commit': (restored) => keeper.adopt(restored),
  };
  return { handlers, forgetPage: () => backups.abandon() };
}
