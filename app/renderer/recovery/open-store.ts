import { changeHeaderSchema } from '../../shared/changes/header';
import type { RecoveryNotice, StoreRecord } from '../../shared/desktop/recovery';
import { messageOf } from '../../shared/notes/text';
import { ask, mainPageCopy } from '../bridge';
import { openDatabase } from '../store/database';
import { Store, type StoreOptions } from '../store/store';
import { INFO_ID, NewerStoreError, parseStoreInfo } from '../store/store-info';
import { collectionOf, deleteStore, listDatabases, storeOf } from './databases';
import { durableStorage } from './durable-storage';
import { unlessHung } from './watchdog';

type Options = Omit<StoreOptions, 'name' | 'storage' | 'copy'>;

const SECONDS_TO_ANSWER = 30;
const SECONDS_TO_LOAD = 180;

/** Opens the profile's store, rebuilding it from the journal if it is lost or damaged. */
export async function openStore(
  record: StoreRecord,
  options: Options,
): Promise<{ store: Store; notices: RecoveryNotice[] }> {
  const { store, name } = await openWhatIsThere(record, options).catch(startAfresh);
  const obsolete: string[] = [];
  for (const other of record.obsolete)
    if (other !== name && !(await deleteStore(other))) obsolete.push(other);
  const databases = await listDatabases(name);
  const { recovered, wasRefilled } = store.opening;
  const opened = { name, databases, obsolete, recovered, wasRefilled };
  return { store, notices: await ask('store.opened', opened) };
}

async function openWhatIsThere(
  record: StoreRecord,
  options: Options,
): Promise<{ store: Store; name: string }> {
  const present = await unlessHung(listDatabases(), SECONDS_TO_ANSWER);
  const name = record.name ?? present.map(storeOf).find(Boolean) ?? 'cairn';
  const missing = record.databases.filter((known) => !present.includes(known)).map(collectionOf);
  const full = { ...options, name, storage: durableStorage(), copy: mainPageCopy(name) };

  const lostEdits = missing.some((collection) => collection?.endsWith('changes'));
  if (missing.includes('batches')) await ask('store.noteLoss', 'lost');
  else if (lostEdits) await ask('store.noteLoss', 'history');
  if (lostEdits) await unlessHung(dropHeaders(full), SECONDS_TO_LOAD);

  const store = await unlessHung(Store.open(full), SECONDS_TO_LOAD);
  if (store.opening.wasEmpty && record.databases.length > 0) await ask('store.noteLoss', 'lost');
  return { store, name };
}

/** Headers are no use without their parts. The journal brings the unconfirmed changes back whole. */
async function dropHeaders({ name, storage }: StoreOptions): Promise<void> {
  const { rx, batches, changes, parts } = await openDatabase(name, storage);
  try {
    const info = (await batches.read([INFO_ID])).get(INFO_ID);
    if (info) parseStoreInfo(info);
    for (const json of (await changes.readAll()).values()) {
      const { id } = changeHeaderSchema.parse(JSON.parse(json));
      if ((await parts.read([`${id}/0`])).size === 0) await changes.write([[id, null]]);
    }
  } finally {
    await rx.close();
  }
}

/** Ends in a reload, which alone is sure to drop connections that hang, or else in an error. */
async function startAfresh(error: unknown): Promise<never> {
  console.error('The store did not open:', error);
  const words = `${error instanceof Error ? error.name : ''} ${messageOf(error)}`;
  if (error instanceof NewerStoreError || words.includes('VersionError'))
    throw new NewerStoreError();
  // A sound store does not open on such a disk either, and must not be set aside for it.
  const trouble = await ask('store.diskTrouble');
  if (trouble) throw new Error(trouble);
  if (/QuotaExceeded|no.?space|disk.full|full.disk/i.test(words))
    throw new Error('The disk is full. Free some space, then try again.');
  if (!(await ask('store.setAside')))
    throw new Error(
      'A fresh store would not open either. Check that the disk is sound and that you may write ' +
        'to the profile folder, then quit Cairn and start it again.',
    );
  location.reload();
  return new Promise(() => undefined);
}

/** For a start that failed. It does nothing unless the disk is to blame. */
export async function reloadOnceDiskIsMended(): Promise<void> {
  const isTroubled = (): Promise<boolean> => ask('store.diskTrouble').then(Boolean, () => false);
  if (!(await isTroubled())) return;
  while (await isTroubled()) await new Promise((resume) => setTimeout(resume, 1000));
  location.reload();
}
