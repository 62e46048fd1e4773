import type { Command } from '../desktop/commands';

export const OSM_COMMANDS = [] as const satisfies readonly Command[];
