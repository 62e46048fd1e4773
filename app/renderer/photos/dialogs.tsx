import type { Dialogs } from '../shell/dialogs';

export type PhotoDialog = never;

export const PHOTO_DIALOGS: Dialogs<PhotoDialog> = {};
