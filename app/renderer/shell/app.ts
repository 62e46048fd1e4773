import type { BehaviorSubject } from 'rxjs';
import type { Managed } from '../../shared/admin/bridge';
import type { RecoveryNotice } from '../../shared/desktop/recovery';
import type { Bounds } from '../../shared/notes/geography';
import type { Position } from '../../shared/notes/position';
import type { Tags } from '../../shared/notes/tags';
import type { Admin } from '../admin/admin';
import type { Maps } from '../basemaps/maps';
import type { BulkRequest } from '../bulk/forms';
import type { NoteVocabulary } from '../facets/vocabulary';
import type { Gps } from '../gps/gps';
import type { Editor } from '../note/editor';
import type { Osm } from '../osm/osm';
import type { Photos } from '../photos/photos';
import type { Backups } from '../recovery/backups';
import type { Saving } from '../recovery/saving';
import type { Results } from '../search/results';
import type { Store } from '../store/store';
import type { Sync } from '../sync/sync';
import type { Membership } from '../team/membership';
import type { Templates } from '../templates/templates';
import type { Drafts } from '../workspace/drafts';
import type { Selection } from '../workspace/selection';
import type { Workspace } from '../workspace/workspace';
import type { DialogName } from './dialogs';
import type { Focus } from './focus';
import type { Toasts } from './toasts';

/** What the next click on the map does. */
export type MapTool = 'select' | 'place' | 'move';

/** The running app's parts. Components and commands reach each other only through these. */
export interface App extends CoreApp {
  readonly maps: Maps;
  readonly gps: Gps;
  readonly photos: Photos;
  readonly templates: Templates;
  readonly osm: Osm;
  readonly admin: Admin;
}

/** The parts that the others are built on. */
export interface CoreApp {
  readonly version: string;
  readonly isMac: boolean;
  /** What the admin's policy presets and locks. */
  readonly managed: Managed;
  /** What every note that is made here starts with. */
  readonly defaultTags$: BehaviorSubject<Tags>;
  readonly store: Store;
  readonly sync: Sync;
  readonly membership: Membership;
  readonly workspace: Workspace;
  readonly saving: Saving;
  readonly drafts: Drafts;
  readonly selection: Selection;
  readonly results: Results;
  readonly vocabulary: NoteVocabulary;
  readonly editor: Editor;
  readonly toasts: Toasts;
  readonly focus: Focus;
  readonly backups: Backups;
  readonly notices$: BehaviorSubject<readonly RecoveryNotice[]>;
  readonly dialog$: BehaviorSubject<DialogName | null>;
  readonly bulk$: BehaviorSubject<BulkRequest | null>;
  /** What the map shows; the whole world until it is drawn. */
  readonly viewport$: BehaviorSubject<Bounds>;
  readonly mapTool$: BehaviorSubject<MapTool>;
  /** Positions for the map to bring into view. It sets this back to null once it has. */
  readonly frame$: BehaviorSubject<readonly Position[] | null>;
}
