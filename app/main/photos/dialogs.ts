import { dialog, type BrowserWindow } from 'electron';
import type { PhotoType } from '../../shared/notes/photos';

const EXTENSIONS: Record<PhotoType, string[]> = {
  'image/jpeg': ['jpg', 'jpeg'],
  'image/png': ['png'],
  'image/webp': ['webp'],
  'image/gif': ['gif'],
};

export async function choosePhotos(window: BrowserWindow): Promise<string[]> {
  const { canceled, filePaths } = await dialog.showOpenDialog(window, {
    title: 'Attach Photos',
    properties: ['openFile', 'multiSelections'],
    filters: [
      { name: 'Pictures', extensions: Object.values(EXTENSIONS).flat() },
      { name: 'All files', extensions: ['*'] },
    ],
  });
  return canceled ? [] : filePaths;
}

export async function chooseCopy(
  window: BrowserWindow,
  name: string,
  type: PhotoType,
): Promise<string | undefined> {
  const extensions = EXTENSIONS[type];
  const { canceled, filePath } = await dialog.showSaveDialog(window, {
    title: 'Save a Copy',
    defaultPath: `${name}.${extensions[0] ?? ''}`,
    properties: ['createDirectory', 'showOverwriteConfirmation'],
    filters: [{ name: 'Picture', extensions }],
  });
  return canceled || !filePath ? undefined : filePath;
}
