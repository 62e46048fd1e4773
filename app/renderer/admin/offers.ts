import type { ADMIN_COMMANDS } from '../../shared/admin/commands';
import { open, type Offers } from '../commands/offer';
import { saveDiagnostics } from './diagnostics';

export const ADMIN_OFFERS: Offers<typeof ADMIN_COMMANDS> = {
  defaultTags: open('default-tags'),
  managedSettings: open('managed'),
  saveDiagnostics: (app) => () => app.toasts.reportFailure(saveDiagnostics(app)),
};
