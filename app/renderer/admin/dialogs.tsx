import type { Dialogs } from '../shell/dialogs';
import { DefaultTagsDialog } from './DefaultTagsDialog';
import { ManagedDialog } from './ManagedDialog';

export type AdminDialog = 'default-tags' | 'managed';

export const ADMIN_DIALOGS: Dialogs<AdminDialog> = {
  'default-tags': DefaultTagsDialog,
  managed: ManagedDialog,
};
