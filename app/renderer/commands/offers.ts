import { statusDenial } from '../../shared/changes/permissions';
import type { CommandId } from '../../shared/desktop/commands';
import { lastVisibleStatus } from '../../shared/notes/history';
import type { Note, Status } from '../../shared/notes/note';
import { fromDegrees } from '../../shared/notes/position';
import { ADMIN_OFFERS } from '../admin/offers';
import { MAP_OFFERS } from '../basemaps/offers';
import { ask } from '../bridge';
import { copyTags, editTagsAsText, pasteTags } from '../bulk/commands';
import type { BulkRequest, FormId } from '../bulk/forms';
import { GPS_OFFERS } from '../gps/offers';
import { OSM_OFFERS } from '../osm/offers';
import { PHOTO_OFFERS } from '../photos/offers';
import type { App } from '../shell/app';
import type { FocusTarget } from '../shell/focus';
import { undoStackOf } from '../store/undo-stack';
import { TEMPLATE_OFFERS } from '../templates/offers';
import { editing, NO_NOTE, onNote, onVisibleNote, open, type Offer } from './offer';

const NO_NOTES = 'There are no notes here.';

const bulk = (form: FormId, values?: BulkRequest['values']): ((app: App) => Offer) =>
  onNote((app) => () => {
    app.bulk$.next({ form, values });
  });

/** With several notes selected, the command opens this form, if it has one. */
const oneOrMany =
  (offer: (app: App) => Offer, form?: FormId) =>
  (app: App): Offer => {
    if (!app.selection.isMany) return offer(app);
    return form ? bulk(form)(app) : 'Select just one note.';
  };

const changeStatus = (app: App, note: Note, status: Status): Offer =>
  note.status === status
    ? `The note is already ${status}.`
    : (statusDenial(note, status, app.membership.actor) ??
      (() => {
        app.editor.setStatus(note, status);
      }));

const editField =
  (target: FocusTarget) =>
  (app: App): Offer =>
  () => {
    app.editor.goTo(target);
  };

const revert = (kind: 'undo' | 'redo'): ((app: App) => Offer) =>
  editing((app) =>
    undoStackOf(app.store.outbox.ours)[kind]
      ? () => {
          app.editor.revert(kind);
        }
      : `There is nothing to ${kind}.`,
  );

const step =
  (direction: 1 | -1) =>
  ({ results, selection }: App): Offer =>
    results.slots.length === 0
      ? NO_NOTES
      : () => {
          selection.select(
            results.neighbour(selection.activeSlot$.value, direction) ??
              selection.activeSlot$.value,
          );
        };

export const OFFERS: Record<CommandId, (app: App) => Offer> = {
  ...MAP_OFFERS,
  ...GPS_OFFERS,
  ...PHOTO_OFFERS,
  ...TEMPLATE_OFFERS,
  ...ADMIN_OFFERS,
  ...OSM_OFFERS,

  import: editing((app) => () => {
    app.toasts.reportFailure(ask('import.choose'));
  }),
  export: (app) => (app.results.result$.value.total === 0 ? NO_NOTES : open('export')(app)),
  backups: open('backups'),
  undo: revert('undo'),
  redo: revert('redo'),
  selectAll: ({ results, selection }) =>
    results.slots.length === 0
      ? NO_NOTES
      : () => {
          results.finish();
          selection.selectMany(results.slots);
        },
  selectNone: ({ selection }) =>
    selection.slots.size === 0
      ? NO_NOTE
      : () => {
          selection.select(undefined);
        },
  palette: open('palette'),
  savedSearches: open('saved-searches'),
  search: (app) => () => {
    app.focus.request('search');
  },

  newNote: editing(({ editor, workspace }) => () => {
    const { lat, lon } = workspace.state.camera;
    editor.create(fromDegrees(lat, lon));
  }),
  placeNote: editing((app) => () => {
    app.mapTool$.next('place');
  }),
  newNoteAt: editing(open('coordinates')),
  editDescription: oneOrMany(onVisibleNote(editField('description'))),
  addTag: oneOrMany(onVisibleNote(editField('newTag')), 'set'),
  comment: oneOrMany(onVisibleNote(editField('comment')), 'comment'),
  moveNote: oneOrMany(
    onVisibleNote((app) => () => {
      app.mapTool$.next('move');
    }),
  ),
  history: ({ selection, workspace }) =>
    selection.active && !selection.isMany
      ? () => {
          workspace.update({ panelTab: workspace.state.panelTab === 'note' ? 'history' : 'note' });
        }
      : NO_NOTE,
  closeNote: oneOrMany(
    onVisibleNote((app, note) => changeStatus(app, note, 'closed')),
    'close',
  ),
  reopenNote: oneOrMany(
    onVisibleNote((app, note) => changeStatus(app, note, 'open')),
    'reopen',
  ),
  hideNote: oneOrMany(
    onNote((app, note) => changeStatus(app, note, 'hidden')),
    'hide',
  ),
  restoreNote: oneOrMany(
    onNote((app, note) =>
      note.status === 'hidden'
        ? changeStatus(app, note, lastVisibleStatus(note))
        : 'The note is not hidden.',
    ),
    'restore',
  ),

  setTag: bulk('set'),
  setMissing: bulk('fill'),
  removeTag: bulk('remove'),
  renameKey: bulk('rename'),
  replaceInValues: bulk('replace'),
  addToList: bulk('listAdd'),
  removeFromList: bulk('listRemove'),
  hashtags: bulk('hashtags', { key: 'hashtags' }),
  tagsAsText: onNote((app) => () => {
    if (app.selection.isMany) editTagsAsText(app);
    else {
      app.focus.requestWhenDrawn('newTag');
      app.workspace.update({ tagsAsText: !app.workspace.state.tagsAsText, panelTab: 'note' });
    }
  }),
  copyTags: (app) =>
    app.selection.active
      ? () => {
          app.toasts.reportFailure(copyTags(app));
        }
      : NO_NOTE,
  pasteTags: onNote((app) => () => {
    app.toasts.reportFailure(pasteTags(app));
  }),

  table:
    ({ workspace, focus }) =>
    () => {
      focus.requestWhenDrawn('list');
      workspace.update({ showTable: !workspace.state.showTable, listTab: 'notes' });
    },
  tagPanel:
    ({ workspace, focus }) =>
    () => {
      const { listTab, showTable } = workspace.state;
      const hides = listTab === 'tags' && !showTable;
      workspace.update({ listTab: hides ? 'notes' : 'tags' });
      focus.requestSoon(hides ? 'list' : 'tagPanel');
    },
  colourPins: open('colour'),
  nextNote: step(1),
  previousNote: step(-1),
  zoomToSelection: ({ selection, frame$ }) =>
    selection.active
      ? () => {
          frame$.next(selection.notes);
        }
      : NO_NOTE,
  zoomToAll: ({ results, frame$ }) =>
    results.slots.length > 0
      ? () => {
          frame$.next(results.notes);
        }
      : NO_NOTES,

  conflicts: open('conflicts'),
  waiting: open('waiting'),
  team: open('team'),
  syncNow: ({ membership, sync, photos, templates }) =>
    membership.team$.value
      ? () => {
          sync.syncNow();
          photos.retry();
          templates.refresh();
        }
      : 'Join a team first.',
  searchHelp: open('search-help'),
  shortcuts: open('shortcuts'),
};
