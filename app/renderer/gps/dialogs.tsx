import type { Dialogs } from '../shell/dialogs';
import { ReceiverDialog } from './ReceiverDialog';
import { NoFixDialog } from './NoFixDialog';
import { TracksDialog } from './TracksDialog';

export type GpsDialog = 'gps' | 'no-fix' | 'tracks';

export const GPS_DIALOGS: Dialogs<GpsDialog> = {
  gps: ReceiverDialog,
  'no-fix': NoFixDialog,
  tracks: TracksDialog,
};
