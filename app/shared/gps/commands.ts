import type { Command } from '../desktop/commands';

export const GPS_COMMANDS = [] as const satisfies readonly Command[];
