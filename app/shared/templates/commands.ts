import type { Command } from '../desktop/commands';

export const TEMPLATE_COMMANDS = [
  { id: 'templates', label: 'Templates…', menu: 'Field', group: 'prepare' },
  { id: 'ready', label: 'Ready to Leave?', menu: 'Field', group: 'prepare' },
] as const satisfies readonly Command[];
