import type { ReactNode } from 'react';
import { ADMIN_DIALOGS, type AdminDialog } from '../admin/dialogs';
import { MAP_DIALOGS, type MapDialog } from '../basemaps/dialogs';
import { Palette } from '../commands/Palette';
import { ShortcutSheet } from '../commands/ShortcutSheet';
import { ConflictsDialog } from '../conflicts/ConflictsDialog';
import { ExportDialog } from '../files/ExportDialog';
import { GPS_DIALOGS, type GpsDialog } from '../gps/dialogs';
import { ColourDialog } from '../map/ColourDialog';
import { CoordinatesDialog } from '../note/CoordinatesDialog';
import { OSM_DIALOGS, type OsmDialog } from '../osm/dialogs';
import { PHOTO_DIALOGS, type PhotoDialog } from '../photos/dialogs';
import { BackupsDialog } from '../recovery/BackupsDialog';
import { SavedSearches } from '../search/SavedSearches';
import { SearchHelp } from '../search/SearchHelp';
import { ServerChangedDialog } from '../team/ServerChangedDialog';
import { TeamDialog } from '../team/TeamDialog';
import { TEMPLATE_DIALOGS, type TemplateDialog } from '../templates/dialogs';
import { WaitingDialog } from '../waiting/WaitingDialog';

export type Dialogs<Name extends string> = Record<
  Name,
  (props: { onClose: () => void }) => ReactNode
>;

export type DialogName =
  | MapDialog
  | GpsDialog
  | PhotoDialog
  | TemplateDialog
  | AdminDialog
  | OsmDialog
  | 'export'
  | 'team'
  | 'shortcuts'
  | 'coordinates'
  | 'palette'
  | 'search-help'
  | 'saved-searches'
  | 'colour'
  | 'backups'
  | 'conflicts'
  | 'waiting'
  | 'server-changed';

export const DIALOGS: Dialogs<DialogName> = {
  ...MAP_DIALOGS,
  ...GPS_DIALOGS,
  ...PHOTO_DIALOGS,
  ...TEMPLATE_DIALOGS,
  ...ADMIN_DIALOGS,
  ...OSM_DIALOGS,
  export: ExportDialog,
  team: TeamDialog,
  shortcuts: ShortcutSheet,
  coordinates: CoordinatesDialog,
  palette: Palette,
  'search-help': SearchHelp,
  'saved-searches': SavedSearches,
  colour: ColourDialog,
  backups: BackupsDialog,
  conflicts: ConflictsDialog,
  waiting: WaitingDialog,
  'server-changed': ServerChangedDialog,
};
