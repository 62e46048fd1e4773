import type { Command } from '../desktop/commands';

export const MAP_COMMANDS = [
  { id: 'maps', label: 'Maps…', menu: 'Field', group: 'maps' },
] as const satisfies readonly Command[];
