import { join } from 'node:path';
import { BrowserWindow, dialog, nativeTheme, screen } from 'electron';
import { logFailure } from '../failure';
import type { SettingsFile } from '../profile/settings-file';
import { ORIGIN } from './assets';
import { CrashGuard } from './crash-guard';
import { MINIMUM_SIZE, startingBounds, type Placement } from './placement';

const background = (): string => (nativeTheme.shouldUseDarkColors ? '#15181a' : '#f6f7f7');

/** Shown at once in the page's own background colour. `folder` is the one that holds main.cjs. */
export function openWindow(folder: string, placement: SettingsFile<Placement>): BrowserWindow {
  const saved = placement.read();
  const screens = screen.getAllDisplays().map((display) => display.workArea);
  const window = new BrowserWindow({
    ...startingBounds(saved?.bounds, screens, screen.getPrimaryDisplay().workArea),
    minWidth: MINIMUM_SIZE.width,
    minHeight: MINIMUM_SIZE.height,
    title: 'Cairn',
    icon: join(folder, 'icon.png'),
    backgroundColor: background(),
    show: false,
    webPreferences: {
      preload: join(folder, 'preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      webviewTag: false,
      spellcheck: process.platform === 'darwin',
      // Sync goes on while the window is minimised.
      backgroundThrottling: false,
    },
  });
  window.loadURL(`${ORIGIN}/`).catch(logFailure);
  if (saved?.maximized) window.maximize();
  window.show();

  const repaint = (): void => window.setBackgroundColor(background());
  nativeTheme.on('updated', repaint);
  window.on('closed', () => nativeTheme.off('updated', repaint));
  rememberPlacement(window, placement);
  reloadAfterCrashes(window);
  return window;
}

function rememberPlacement(window: BrowserWindow, placement: SettingsFile<Placement>): void {
  const save = (): void => {
    if (window.isDestroyed() || window.isMinimized()) return;
    const now = { bounds: window.getNormalBounds(), maximized: window.isMaximized() };
    placement.write(now).catch(logFailure);
  };
  const settle = setTimeout(save, 1000).unref();
  window.on('resize', () => settle.refresh());
  window.on('move', () => settle.refresh());
  window.on('close', save);
}

function reloadAfterCrashes(window: BrowserWindow): void {
  const guard = new CrashGuard();
  const recover = async (): Promise<void> => {
    if (!guard.mayReload(performance.now())) {
      const { response } = await dialog.showMessageBox(window, {
        type: 'error',
        message: 'Cairn’s window keeps crashing.',
        detail: 'Your saved edits are safe. Closing other programs to free memory may help.',
        buttons: ['Try Again', 'Quit'],
        cancelId: 1,
      });
      if (response === 1) {
        window.close();
        return;
      }
    }
    if (!window.isDestroyed()) await window.loadURL(`${ORIGIN}/`);
  };
  window.webContents.on('render-process-gone', (_, { reason }) => {
    // Chromium does not allow a navigation from inside this event.
    if (reason !== 'clean-exit') setImmediate(() => void recover().catch(logFailure));
  });
}

function describeUnsaved(count: number | null): string {
  if (count === null) return 'Your latest templates and half-typed texts may not be saved.';
  return count === 1 ? 'One edit is not saved.' : `${count} edits are not saved.`;
}

export async function confirmLoss(window: BrowserWindow, unsaved: number | null): Promise<boolean> {
  const { response } = await dialog.showMessageBox(window, {
    type: 'warning',
    message: describeUnsaved(unsaved),
    detail: 'What is not saved will be lost if you close Cairn now.',
    buttons: ['Stay', 'Close Anyway'],
    defaultId: 0,
    cancelId: 0,
  });
  return response === 1;
}

export function bringForward(window: BrowserWindow): void {
  if (window.isDestroyed()) return;
  if (window.isMinimized()) window.restore();
  window.show();
  window.focus();
}
