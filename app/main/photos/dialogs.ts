import type { PhotoType } from '../../shared/notes/photos';
import type { FileDialogs } from '../file-dialogs';

const EXTENSIONS: Record<PhotoType, string[]> = {
  'image/jpeg': ['jpg', 'jpeg'],
  'image/png': ['png'],
  'image/webp': ['webp'],
  'image/gif': ['gif'],
};

export const choosePhotos = (dialogs: FileDialogs): Promise<string[]> =>
  dialogs.open({
    purpose: 'photos',
    title: 'Attach Photos',
    filter: { name: 'Pictures', extensions: Object.values(EXTENSIONS).flat() },
    many: true,
  });

export function chooseCopy(
  dialogs: FileDialogs,
  name: string,
  type: PhotoType,
): Promise<string | undefined> {
  const extensions = EXTENSIONS[type];
  return dialogs.save({
    purpose: 'photoCopies',
    title: 'Save a Copy',
    filter: { name: 'Picture', extensions },
    name: `${name}.${extensions[0] ?? ''}`,
  });
}
