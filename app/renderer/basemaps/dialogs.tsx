import type { Dialogs } from '../shell/dialogs';
import { MapsDialog } from './MapsDialog';

export type MapDialog = 'maps';

export const MAP_DIALOGS: Dialogs<MapDialog> = { maps: MapsDialog };
