import { basename } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import type { BrowserWindow } from 'electron';
import type { RequestName } from '../../shared/desktop/bridge';
import type { Backups } from '../backups/backups';
import type { Handlers } from '../bridge/dispatch';
import { chooseBackupToRestore, chooseBackupToWrite } from '../files/dialogs';
import type { Profile } from '../profile/profile';
import { StoreKeeper } from './store-keeper';

type RecoveryRequest = Extract<RequestName, `${'store' | 'backup' | 'restore'}.${string}`>;

/** A store that hangs on opening may hang on erasing too. */
const ERASE_PATIENCE_MS = 15_000;

export function recoveryHandlers(
  window: BrowserWindow,
  { store, storeFolder, journal, shelf }: Profile,
  backups: Backups,
  saveWorkspace: (json: string) => Promise<void>,
): Pick<Handlers, RecoveryRequest> {
  const keeper = new StoreKeeper({
    file: store,
    folder: storeFolder,
    journal,
    saveWorkspace,
    eraseStore: () =>
      Promise.race([
        window.webContents.session.clearStorageData({ storages: ['indexdb'] }),
        delay(ERASE_PATIENCE_MS, undefined, { ref: false }),
      ]),
  });
  return {
    'store.begin': () => keeper.begin(),
    'store.noteLoss': (trouble) => keeper.noteLoss(trouble),
    'store.setAside': () => keeper.setAside(),
    'store.opened': (opened) => keeper.opened(opened),
    'store.dismiss': (kind) => keeper.dismiss(kind),

    'backup.list': () => shelf.list(),
    'backup.begin': async ({ reason, manifest }) => {
      const path = await (reason === 'file' ? chooseBackupToWrite(window) : shelf.nextPath(reason));
      return path === undefined ? null : backups.begin(path, manifest);
    },
    'backup.write': (entry) => backups.write(entry),
    'backup.end': ({ keep }) => backups.end(keep),

    'restore.check': async ({ number }) => {
      if (number !== null) return backups.check(await shelf.find(number), null);
      const path = await chooseBackupToRestore(window);
      return path === undefined ? null : backups.check(path, basename(path));
    },
    'restore.begin': () => backups.rewind().then(() => keeper.stage()),
    'restore.read': () => backups.read(),
    'restore.commit': (restored) => keeper.adopt(restored),
  };
}
