import type { Command } from '../desktop/commands';

export const ADMIN_COMMANDS = [] as const satisfies readonly Command[];
