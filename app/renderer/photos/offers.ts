import type { PHOTO_COMMANDS } from '../../shared/photos/commands';
import { NO_NOTE, open, type Offers } from '../commands/offer';
import { attachTarget } from './attach';

export const PHOTO_OFFERS: Offers<typeof PHOTO_COMMANDS> = {
  attachPhotos(app) {
    const note = attachTarget(app);
    return typeof note === 'string' ? note : () => app.photos.attach(note);
  },
  viewPhotos(app) {
    const note = app.selection.active;
    if (!note) return NO_NOTE;
    return note.photos ? open('photo-viewer')(app) : 'The note has no photos.';
  },
  photoSync: open('photo-sync'),
};
