import { stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { dialog, type BrowserWindow, type FileFilter } from 'electron';
import { z } from 'zod';
import { logFailure } from './failure';
import type { SettingsFile } from './profile/settings-file';

/** The last folder for each purpose. */
export const foldersSchema = z.record(z.string(), z.string());
type Folders = z.infer<typeof foldersSchema>;

/** A folder on a network that is out of reach can take a minute to say so. */
const PATIENCE_MS = 2000;

interface Question {
  /** Dialogs of one purpose share a folder. It is stored, so it must not change. */
  readonly purpose: string;
  readonly title: string;
  readonly filter: FileFilter;
}

function isFolder(path: string): Promise<boolean> {
  const found = stat(path).then(
    (stats) => stats.isDirectory(),
    () => false,
  );
  return Promise.race([found, delay(PATIENCE_MS, false, { ref: false })]);
}

/** The Open and Save dialogs, each starting where it was last used. Electron's start in Downloads. */
export class FileDialogs {
  private folders: Folders;

  constructor(
    private readonly window: BrowserWindow,
    private readonly file: SettingsFile<Folders>,
  ) {
    this.folders = file.read() ?? {};
  }

  /** Empty if the user cancels. */
  async open({ purpose, title, filter, many }: Question & { many: boolean }): Promise<string[]> {
    const { canceled, filePaths } = await dialog.showOpenDialog(this.window, {
      title,
      ...(await this.start(purpose)),
      properties: many ? ['openFile', 'multiSelections'] : ['openFile'],
      filters: [filter, { name: 'All files', extensions: ['*'] }],
    });
    if (canceled || !filePaths[0]) return [];
    this.remember(purpose, filePaths[0]);
    return filePaths;
  }

  async save({
    purpose,
    title,
    filter,
    name,
  }: Question & { name: string }): Promise<string | undefined> {
    const { defaultPath: folder = '' } = await this.start(purpose);
    const { canceled, filePath } = await dialog.showSaveDialog(this.window, {
      title,
      defaultPath: join(folder, name),
      properties: ['createDirectory', 'showOverwriteConfirmation'],
      filters: [filter],
    });
    if (canceled || !filePath) return undefined;
    this.remember(purpose, filePath);
    return filePath;
  }

  private async start(purpose: string): Promise<{ defaultPath?: string }> {
    const folder = this.folders[purpose];
    return folder && (await isFolder(folder)) ? { defaultPath: folder } : {};
  }

  /** A full disk must not stop the export that would save the work. */
  private remember(purpose: string, path: string): void {
    this.folders = { ...this.folders, [purpose]: dirname(path) };
    this.file.write(this.folders).catch(logFailure);
  }
}
