import type { Command } from '../desktop/commands';

export const PHOTO_COMMANDS = [
  { id: 'attachPhotos', label: 'Attach Photos…', menu: 'Note', group: 'photos', keys: ['P'] },
  { id: 'viewPhotos', label: 'View Photos', menu: 'Note', group: 'photos', keys: ['Shift+P'] },
  { id: 'photoSync', label: 'Offline Photos…', menu: 'Field', group: 'prepare' },
] as const satisfies readonly Command[];
