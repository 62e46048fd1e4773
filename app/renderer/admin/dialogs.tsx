import type { Dialogs } from '../shell/dialogs';

export type AdminDialog = never;

export const ADMIN_DIALOGS: Dialogs<AdminDialog> = {};
