import { dialog, type BrowserWindow } from 'electron';
import {
  EXPORT_FORMATS,
  IMPORT_EXTENSIONS,
  type ExportFormatId,
} from '../../shared/exchange/report';
import { BACKUP_EXTENSION } from '../backups/archive';

export async function chooseImports(window: BrowserWindow): Promise<string[]> {
  const { canceled, filePaths } = await dialog.showOpenDialog(window, {
    title: 'Import Notes',
    properties: ['openFile', 'multiSelections'],
    filters: [
      { name: 'Notes and photos', extensions: [...IMPORT_EXTENSIONS] },
      { name: 'All files', extensions: ['*'] },
    ],
  });
  return canceled ? [] : filePaths;
}

export async function chooseTracks(window: BrowserWindow): Promise<string[]> {
  const { canceled, filePaths } = await dialog.showOpenDialog(window, {
    title: 'Choose a Track',
    properties: ['openFile', 'multiSelections'],
    filters: [
      { name: 'GPX tracks', extensions: ['gpx'] },
      { name: 'All files', extensions: ['*'] },
    ],
  });
  return canceled ? [] : filePaths;
}

export async function chooseExport(
  window: BrowserWindow,
  format: ExportFormatId,
): Promise<string | undefined> {
  const filters = EXPORT_FORMATS.filter(({ id }) => id === format).map(({ name, extensions }) => ({
    name,
    extensions: [...extensions],
  }));
  const { canceled, filePath } = await dialog.showSaveDialog(window, {
    title: 'Export Notes',
    defaultPath: `notes.${filters[0]?.extensions[0] ?? format}`,
    properties: ['createDirectory', 'showOverwriteConfirmation'],
    filters,
  });
  return canceled || !filePath ? undefined : filePath;
}

const BACKUP_FILTER = { name: 'Cairn backups', extensions: [BACKUP_EXTENSION] };

export async function chooseBackupToWrite(window: BrowserWindow): Promise<string | undefined> {
  const { canceled, filePath } = await dialog.showSaveDialog(window, {
    title: 'Back Up',
    defaultPath: `cairn-${new Date().toISOString().slice(0, 10)}.${BACKUP_EXTENSION}`,
    properties: ['createDirectory', 'showOverwriteConfirmation'],
    filters: [BACKUP_FILTER],
  });
  return canceled || !filePath ? undefined : filePath;
}

export async function chooseBackupToRestore(window: BrowserWindow): Promise<string | undefined> {
  const { canceled, filePaths } = await dialog.showOpenDialog(window, {
    title: 'Restore a Backup',
    properties: ['openFile'],
    filters: [BACKUP_FILTER, { name: 'All files', extensions: ['*'] }],
  });
  return canceled ? undefined : filePaths[0];
}
