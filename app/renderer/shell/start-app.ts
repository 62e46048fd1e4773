import { getRxStorageDexie } from 'rxdb/plugins/storage-dexie';
import { BehaviorSubject } from 'rxjs';
import type { Position } from '../../shared/notes/position';
import { ask, listen, mainJournal, mainTransport } from '../bridge';
import { Editor } from '../note/editor';
import { Results } from '../search/results';
import { Store } from '../store/store';
import { keepTidy } from '../store/upkeep';
import { Sync } from '../sync/sync';
import { actorOf, Membership } from '../team/membership';
import { Drafts } from '../workspace/drafts';
import { Selection } from '../workspace/selection';
import { Workspace } from '../workspace/workspace';
import type { App, DialogName, MapTool } from './app';
import { Focus } from './focus';
import { Toasts } from './toasts';

export async function startApp(): Promise<App> {
  const info = await ask('app.start');
  // Main may finish joining a team while the store is still opening.
  const team$ = new BehaviorSubject(info.team);
  listen('team', (team) => {
    team$.next(team);
  });

  const client = `Cairn ${info.version}`;
  const store = await Store.open({
    name: 'cairn',
    // Chromium's default durability reports a write before it is on the disk.
    storage: getRxStorageDexie({ chromeTransactionDurability: 'strict' }),
    journal: mainJournal,
    actor: actorOf(info.team),
    client,
    now: () => Date.now(),
    newId: () => crypto.randomUUID(),
  });
  keepTidy(store);
  const sync = new Sync(store, mainTransport());
  window.addEventListener('online', () => {
    sync.syncNow();
  });

  const toasts = new Toasts();
  const workspace = new Workspace(info.workspace, (json) => {
    toasts.reportFailure(ask('workspace.save', { json }));
  });
  const membership = new Membership(team$, store, sync);
  const drafts = new Drafts(workspace);
  const selection = new Selection(store.view, workspace);
  const focus = new Focus();

  listen('closing', () => {
    void store.outbox.save().then(() => ask('app.close', { unsaved: store.outbox.unsavedCount }));
  });

  return {
    version: info.version,
    isMac: info.platform === 'darwin',
    store,
    sync,
    membership,
    workspace,
    drafts,
    selection,
    toasts,
    focus,
    results: new Results(store.view, workspace),
    editor: new Editor({ store, drafts, selection, toasts, focus }, client),
    dialog$: new BehaviorSubject<DialogName | null>(null),
    mapTool$: new BehaviorSubject<MapTool>('select'),
    frame$: new BehaviorSubject<readonly Position[] | null>(null),
  };
}
