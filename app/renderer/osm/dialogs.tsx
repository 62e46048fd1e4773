import type { Dialogs } from '../shell/dialogs';
import { AccountDialog } from './AccountDialog';
import { DownloadDialog } from './DownloadDialog';
import { ReviewDialog } from './ReviewDialog';

export type OsmDialog = 'osm-download' | 'osm-review' | 'osm-account';

export const OSM_DIALOGS: Dialogs<OsmDialog> = {
  'osm-download': DownloadDialog,
  'osm-review': ReviewDialog,
  'osm-account': AccountDialog,
};
