import { ReadyDialog } from '../field/ReadyDialog';
import type { Dialogs } from '../shell/dialogs';
import { TemplatesDialog } from './TemplatesDialog';

export type TemplateDialog = 'templates' | 'ready';

export const TEMPLATE_DIALOGS: Dialogs<TemplateDialog> = {
  templates: TemplatesDialog,
  ready: ReadyDialog,
};
