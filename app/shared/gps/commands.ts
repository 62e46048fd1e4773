import type { Command } from '../desktop/commands';

export const GPS_COMMANDS = [
  { id: 'newNoteHere', label: 'New Note Here', menu: 'Field', group: 'here', keys: ['G'] },
  {
    id: 'followGps',
    label: 'Follow the GPS, or Stop',
    menu: 'Field',
    group: 'here',
    keys: ['Shift+G'],
  },
  { id: 'sortByDistance', label: 'Sort by Distance', menu: 'Field', group: 'here' },
  { id: 'gps', label: 'GPS Receiver…', menu: 'Field', group: 'gps' },
  { id: 'replayLog', label: 'Replay a GPS Log…', menu: 'Field', group: 'gps' },
  { id: 'tracks', label: 'GPX Tracks…', menu: 'Field', group: 'gps' },
] as const satisfies readonly Command[];
