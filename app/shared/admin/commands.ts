import type { Command } from '../desktop/commands';

export const ADMIN_COMMANDS = [
  { id: 'defaultTags', label: 'Default Tags…', menu: 'Tags', group: 'defaults' },
  { id: 'managedSettings', label: 'Managed Settings…', menu: 'Help', group: 'admin' },
  { id: 'saveDiagnostics', label: 'Save Diagnostics…', menu: 'Help', group: 'admin' },
] as const satisfies readonly Command[];
