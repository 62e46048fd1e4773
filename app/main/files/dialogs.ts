import {
  EXPORT_FORMATS,
  IMPORT_EXTENSIONS,
  type ExportFormatId,
} from '../../shared/exchange/report';
import { BACKUP_EXTENSION } from '../backups/archive';
import type { FileDialogs } from '../file-dialogs';

export const chooseImports = (dialogs: FileDialogs): Promise<string[]> =>
  dialogs.open({
    purpose: 'import',
    title: 'Import Notes',
    filter: { name: 'Notes, GIS layers and photos', extensions: [...IMPORT_EXTENSIONS] },
    many: true,
  });

export const chooseTracks = (dialogs: FileDialogs): Promise<string[]> =>
  dialogs.open({
    purpose: 'tracks',
    title: 'Choose a Track',
    filter: { name: 'GPX tracks', extensions: ['gpx'] },
    many: true,
  });

export function chooseExport(
  dialogs: FileDialogs,
  format: ExportFormatId,
): Promise<string | undefined> {
  const { name = format, extensions = [format] } =
    EXPORT_FORMATS.find(({ id }) => id === format) ?? {};
  return dialogs.save({
    purpose: 'export',
    title: 'Export Notes',
    // To macOS, the extension of `notes.shp.zip` is `zip`.
    filter: { name, extensions: extensions.map((one) => one.replace(/^.*\./, '')) },
    name: `notes.${extensions[0]}`,
  });
}

const BACKUPS = {
  purpose: 'backups',
  filter: { name: 'Cairn backups', extensions: [BACKUP_EXTENSION] },
};

export const chooseBackupToWrite = (dialogs: FileDialogs): Promise<string | undefined> =>
  dialogs.save({
    ...BACKUPS,
    title: 'Back Up',
    name: `cairn-${new Date().toISOString().slice(0, 10)}.${BACKUP_EXTENSION}`,
  });

export const chooseBackupToRestore = async (dialogs: FileDialogs): Promise<string | undefined> =>
  (await dialogs.open({ ...BACKUPS, title: 'Restore a Backup', many: false }))[0];
