import type { Command } from '../desktop/commands';

export const PHOTO_COMMANDS = [] as const satisfies readonly Command[];
