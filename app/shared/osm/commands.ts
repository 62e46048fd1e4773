import type { Command } from '../desktop/commands';

const menu = 'OpenStreetMap';

export const OSM_COMMANDS = [
  {
    id: 'osmDownload',
    label: 'Download OSM Notes…',
    menu,
    group: 'download',
    keys: ['CmdOrCtrl+Shift+D'],
  },
  { id: 'osmRefresh', label: 'Refresh Saved Areas', menu, group: 'download' },
  { id: 'osmRefreshNote', label: 'Refresh This Note', menu, group: 'download' },
  {
    id: 'osmReview',
    label: 'Review and Publish…',
    menu,
    group: 'publish',
    keys: ['CmdOrCtrl+Shift+P'],
  },
  { id: 'osmAccount', label: 'OSM Server and Sign-in…', menu, group: 'publish' },
] as const satisfies readonly Command[];
