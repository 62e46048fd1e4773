import type { Dialogs } from '../shell/dialogs';

export type OsmDialog = never;

export const OSM_DIALOGS: Dialogs<OsmDialog> = {};
