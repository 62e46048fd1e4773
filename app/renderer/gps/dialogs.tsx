import type { Dialogs } from '../shell/dialogs';

export type GpsDialog = never;

export const GPS_DIALOGS: Dialogs<GpsDialog> = {};
