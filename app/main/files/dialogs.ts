import { dialog, type BrowserWindow } from 'electron';
import { IMPORT_EXTENSIONS } from '../../formats/read';
import { EXPORT_FORMATS, type ExportFormatId } from '../../shared/exchange/report';

export async function chooseImports(window: BrowserWindow): Promise<string[]> {
  const { canceled, filePaths } = await dialog.showOpenDialog(window, {
    title: 'Import Notes',
    properties: ['openFile', 'multiSelections'],
    filters: [
      { name: 'Notes', extensions: [...IMPORT_EXTENSIONS] },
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
