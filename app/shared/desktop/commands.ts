import { ADMIN_COMMANDS } from '../admin/commands';
import { GPS_COMMANDS } from '../gps/commands';
import { MAP_COMMANDS } from '../maps/commands';
import { OSM_COMMANDS } from '../osm/commands';
import { PHOTO_COMMANDS } from '../photos/commands';
import { TEMPLATE_COMMANDS } from '../templates/commands';

export const MENUS = [
  'File',
  'Edit',
  'Note',
  'Tags',
  'View',
  'Field',
  'OpenStreetMap',
  'Team',
  'Help',
] as const;
export type MenuName = (typeof MENUS)[number];

export interface Command {
  readonly id: string;
  readonly label: string;
  readonly menu: MenuName;
  /** Commands of one group stand together, with a separator between groups. */
  readonly group: string;
  /** In Electron's accelerator spelling; the first is the one that menus show. */
  readonly keys?: readonly string[];
}

/**
 * The one list behind the native menus, the shortcuts and the shortcut sheet. The renderer handles
 * the keys itself, because it alone knows whether one is meant for a text field.
 */
export const COMMANDS = [
  { id: 'import', label: 'Import…', menu: 'File', group: 'files', keys: ['CmdOrCtrl+O'] },
  { id: 'export', label: 'Export…', menu: 'File', group: 'files', keys: ['CmdOrCtrl+E'] },
  { id: 'backups', label: 'Back Up and Restore…', menu: 'File', group: 'profile' },

  { id: 'undo', label: 'Undo', menu: 'Edit', group: 'history', keys: ['CmdOrCtrl+Z'] },
  {
    id: 'redo',
    label: 'Redo',
    menu: 'Edit',
    group: 'history',
    keys: ['CmdOrCtrl+Shift+Z', 'CmdOrCtrl+Y'],
  },
  {
    id: 'selectAll',
    label: 'Select All Results',
    menu: 'Edit',
    group: 'select',
    keys: ['CmdOrCtrl+A'],
  },
  {
    id: 'selectNone',
    label: 'Select None',
    menu: 'Edit',
    group: 'select',
    keys: ['CmdOrCtrl+Shift+A'],
  },
  { id: 'search', label: 'Search', menu: 'Edit', group: 'find', keys: ['CmdOrCtrl+F', '/'] },
  {
    id: 'savedSearches',
    label: 'Saved Searches…',
    menu: 'Edit',
    group: 'find',
    keys: ['CmdOrCtrl+D'],
  },
  { id: 'palette', label: 'Command Palette…', menu: 'Edit', group: 'find', keys: ['CmdOrCtrl+K'] },

  {
    id: 'newNote',
    label: 'New Note at Map Centre',
    menu: 'Note',
    group: 'new',
    keys: ['CmdOrCtrl+N'],
  },
  { id: 'placeNote', label: 'Place a Note on the Map', menu: 'Note', group: 'new', keys: ['N'] },
  {
    id: 'newNoteAt',
    label: 'New Note at Coordinates…',
    menu: 'Note',
    group: 'new',
    keys: ['CmdOrCtrl+Shift+N'],
  },
  { id: 'editDescription', label: 'Edit Description', menu: 'Note', group: 'edit', keys: ['E'] },
  { id: 'addTag', label: 'Add Tag', menu: 'Note', group: 'edit', keys: ['T'] },
  { id: 'comment', label: 'Comment', menu: 'Note', group: 'edit', keys: ['C'] },
  { id: 'moveNote', label: 'Move on the Map', menu: 'Note', group: 'edit', keys: ['M'] },
  { id: 'history', label: 'Show or Hide History', menu: 'Note', group: 'edit', keys: ['H'] },
  { id: 'closeNote', label: 'Close', menu: 'Note', group: 'status', keys: ['X'] },
  { id: 'reopenNote', label: 'Reopen', menu: 'Note', group: 'status', keys: ['Shift+X'] },
  { id: 'hideNote', label: 'Hide', menu: 'Note', group: 'status', keys: ['Delete'] },
  { id: 'restoreNote', label: 'Restore', menu: 'Note', group: 'status', keys: ['Shift+Delete'] },

  { id: 'setTag', label: 'Set a Tag…', menu: 'Tags', group: 'set', keys: ['S'] },
  { id: 'setMissing', label: 'Set Where Missing…', menu: 'Tags', group: 'set', keys: ['Shift+S'] },
  { id: 'removeTag', label: 'Remove a Tag…', menu: 'Tags', group: 'set', keys: ['D'] },
  { id: 'renameKey', label: 'Rename or Merge a Key…', menu: 'Tags', group: 'rework', keys: ['R'] },
  {
    id: 'replaceInValues',
    label: 'Find and Replace in Values…',
    menu: 'Tags',
    group: 'rework',
    keys: ['Shift+R'],
  },
  { id: 'addToList', label: 'Add to a ; List…', menu: 'Tags', group: 'rework' },
  { id: 'removeFromList', label: 'Remove from a ; List…', menu: 'Tags', group: 'rework' },
  { id: 'hashtags', label: 'Turn #hashtags into Tags…', menu: 'Tags', group: 'rework' },
  { id: 'tagsAsText', label: 'Edit Tags as Text', menu: 'Tags', group: 'text', keys: ['Shift+T'] },
  { id: 'copyTags', label: 'Copy Tags', menu: 'Tags', group: 'text', keys: ['CmdOrCtrl+Shift+C'] },
  {
    id: 'pasteTags',
    label: 'Paste Tags…',
    menu: 'Tags',
    group: 'text',
    keys: ['CmdOrCtrl+Shift+V'],
  },

  {
    id: 'table',
    label: 'Show or Hide the Table',
    menu: 'View',
    group: 'panes',
    keys: ['CmdOrCtrl+T'],
  },
  {
    id: 'tagPanel',
    label: 'Tags in the Results',
    menu: 'View',
    group: 'panes',
    keys: ['CmdOrCtrl+Shift+T'],
  },
  { id: 'colourPins', label: 'Colour Pins by a Key…', menu: 'View', group: 'panes' },
  { id: 'nextNote', label: 'Next Note', menu: 'View', group: 'move', keys: ['J'] },
  { id: 'previousNote', label: 'Previous Note', menu: 'View', group: 'move', keys: ['K'] },
  { id: 'zoomToSelection', label: 'Zoom to Selection', menu: 'View', group: 'map', keys: ['Z'] },
  { id: 'zoomToAll', label: 'Zoom to All Results', menu: 'View', group: 'map', keys: ['Shift+Z'] },

  ...MAP_COMMANDS,
  ...GPS_COMMANDS,
  ...PHOTO_COMMANDS,
  ...TEMPLATE_COMMANDS,
  ...OSM_COMMANDS,

  {
    id: 'conflicts',
    label: 'Conflicts…',
    menu: 'Team',
    group: 'review',
    keys: ['CmdOrCtrl+Shift+O'],
  },
  {
    id: 'waiting',
    label: 'Waiting Changes…',
    menu: 'Team',
    group: 'review',
    keys: ['CmdOrCtrl+Shift+W'],
  },
  { id: 'team', label: 'Join or Leave a Team…', menu: 'Team', group: 'server' },
  { id: 'syncNow', label: 'Sync Now', menu: 'Team', group: 'server', keys: ['F5'] },

  { id: 'searchHelp', label: 'How to Search', menu: 'Help', group: 'help' },
  { id: 'shortcuts', label: 'Keyboard Shortcuts', menu: 'Help', group: 'help', keys: ['?', 'F1'] },

  ...ADMIN_COMMANDS,
] as const satisfies readonly Command[];

export type CommandId = (typeof COMMANDS)[number]['id'];
