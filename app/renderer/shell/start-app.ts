import { BehaviorSubject, debounceTime, distinctUntilChanged, filter, map, merge } from 'rxjs';
import type { RecoveryNotice } from '../../shared/desktop/recovery';
import type { Bounds } from '../../shared/notes/geography';
import type { Position } from '../../shared/notes/position';
import { messageOf } from '../../shared/notes/text';
import { Admin } from '../admin/admin';
import { Maps } from '../basemaps/maps';
import { ask, listen, mainJournal, mainTransport } from '../bridge';
import type { BulkRequest } from '../bulk/forms';
import { NoteVocabulary } from '../facets/vocabulary';
import { Gps } from '../gps/gps';
import { Editor } from '../note/editor';
import { Osm } from '../osm/osm';
import { Photos } from '../photos/photos';
import { Backups } from '../recovery/backups';
import { describeSetAside } from '../recovery/describe-notice';
import { erased$ } from '../recovery/durable-storage';
import { openStore } from '../recovery/open-store';
import { Saving } from '../recovery/saving';
import { backUpWhenQuiet } from '../recovery/schedule';
import { Results } from '../search/results';
import { keepTidy } from '../store/upkeep';
import { isReceiving } from '../sync/status';
import { Sync } from '../sync/sync';
import { actorOf, Membership } from '../team/membership';
import { Templates } from '../templates/templates';
import { Drafts } from '../workspace/drafts';
import { Selection } from '../workspace/selection';
import { Workspace } from '../workspace/workspace';
import type { App, CoreApp, MapTool } from './app';
import type { DialogName } from './dialogs';
import { Focus } from './focus';
import { Toasts } from './toasts';

/** Indexes that only speed things up wait until the notes are drawn, saved and still. */
const INDEX_DELAY = 250;

export async function startApp(): Promise<App> {
  const record = await ask('store.begin');
  const info = await ask('app.start');
  // Main may finish joining a team while the store is still opening.
  const team$ = new BehaviorSubject(info.team);
  listen('team', (team) => {
    team$.next(team);
  });

  const client = `Cairn ${info.version}`;
  const { store, notices } = await openStore(record, {
    journal: mainJournal,
    actor: actorOf(info.team),
    client,
    now: () => Date.now(),
    newId: () => crypto.randomUUID(),
  });
  keepTidy(store);
  const sync = new Sync(store, mainTransport);
  window.addEventListener('online', () => {
    sync.syncNow();
  });

  const toasts = new Toasts();
  const workspace = new Workspace(
    info.workspace,
    (json) => ask('workspace.save', { json }),
    info.isWorkspaceOnDisk,
  );
  if (workspace.setAside > 0) toasts.error(describeSetAside(workspace.setAside));
  const saving = new Saving(store.outbox, workspace, ask, () => {
    sync.syncNow();
  });
  saving.reloadAfter(erased$, () => {
    location.reload();
  });
  const membership = new Membership(team$, store, sync);
  const drafts = new Drafts(workspace);
  const viewport$ = new BehaviorSubject<Bounds>([-180, -90, 180, 90]);
  const isArriving$ = new BehaviorSubject(false);
  sync.status$.pipe(map(isReceiving), distinctUntilChanged()).subscribe(isArriving$);
  const results = new Results(store.view, workspace, viewport$, isArriving$);
  const vocabulary = new NoteVocabulary(store.view);
  const { saveState$ } = store.outbox;
  merge(store.view.changed$, saveState$, isArriving$)
    .pipe(
      debounceTime(INDEX_DELAY),
      filter(() => saveState$.value.kind !== 'saving' && !isArriving$.value),
    )
    .subscribe(() => {
      toasts.reportFailure(store.prepareUndo());
      results.prepare();
      vocabulary.prepare();
    });
  const selection = new Selection(store.view, workspace, results);
  const focus = new Focus();
  const backups = new Backups(store, workspace, membership);
  backUpWhenQuiet(
    merge(store.outbox.headers$, workspace.state$),
    () => backups.saveIfChanged(),
    (error) => {
      toasts.error(`The automatic backup failed. ${messageOf(error)}`);
    },
  );

  listen('closing', () => {
    void saving.prepareToClose().then((unsaved) => ask('app.close', { unsaved }));
  });

  const { managed } = info;
  const defaultTags$ = new BehaviorSubject(info.defaultTags);
  const core: CoreApp = {
    version: info.version,
    isMac: info.platform === 'darwin',
    managed,
    defaultTags$,
    store,
    sync,
    membership,
    workspace,
    saving,
    drafts,
    selection,
    toasts,
    focus,
    backups,
    notices$: new BehaviorSubject<readonly RecoveryNotice[]>(notices),
    results,
    vocabulary,
    viewport$,
    bulk$: new BehaviorSubject<BulkRequest | null>(null),
    editor: new Editor({ store, drafts, selection, toasts, focus, managed, defaultTags$ }, client),
    dialog$: new BehaviorSubject<DialogName | null>(null),
    mapTool$: new BehaviorSubject<MapTool>('select'),
    frame$: new BehaviorSubject<readonly Position[] | null>(null),
  };
  return {
    ...core,
    maps: new Maps(core),
    gps: new Gps(core),
    photos: new Photos(core),
    templates: new Templates(core),
    admin: new Admin(core),
    osm: new Osm(core),
  };
}
