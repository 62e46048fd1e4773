import type { Dialogs } from '../shell/dialogs';
import { NotePhotoViewer } from './NotePhotos';
import { PhotoSyncDialog } from './PhotoSyncDialog';

export type PhotoDialog = 'photo-viewer' | 'photo-sync';

export const PHOTO_DIALOGS: Dialogs<PhotoDialog> = {
  'photo-viewer': NotePhotoViewer,
  'photo-sync': PhotoSyncDialog,
};
