import type { Dialogs } from '../shell/dialogs';

export type MapDialog = never;

export const MAP_DIALOGS: Dialogs<MapDialog> = {};
