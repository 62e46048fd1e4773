import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { app, dialog, Menu } from 'electron';
import { z } from 'zod';
import { version } from '../../package.json';
import { startEditor, type Editor } from './editor';
import { describeFailure } from './failure';
import { parseArguments } from './profile/arguments';
import { checkProfile, openProfile } from './profile/profile';
import { lockDown } from './window/lockdown';
import { tuneChromium } from './window/tuning';

/** What a second launch gives the first. Chromium reorders the arguments that it passes on itself. */
const handoverSchema = z.object({ files: z.array(z.string()) });

function keepDataIn(folder: string): void {
  app.setPath('userData', folder);
  app.setPath('sessionData', folder);
}

async function launch(): Promise<void> {
  app.setName('Cairn');
  Menu.setApplicationMenu(null);
  const { profile, files } = parseArguments(process.argv, process.defaultApp, process.cwd());
  const folder = profile ?? join(app.getPath('appData'), 'Cairn');
  checkProfile(folder);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  keepDataIn(folder);
  if (!app.requestSingleInstanceLock({ files })) {
    app.exit(0);
    return;
  }

  const early = [...files];
  let editor: Editor = { open: (paths) => void early.push(...paths) };
  app.on('second-instance', (_event, _argv, _cwd, handover) => {
    editor.open(handoverSchema.safeParse(handover).data?.files ?? []);
  });
  app.on('open-file', (event, path) => {
    event.preventDefault();
    editor.open([path]);
  });
  lockDown();
  tuneChromium();
  const opened = openProfile(folder);
  app.on('window-all-closed', () => void opened.flush().finally(() => app.quit()));

  await app.whenReady();
  app.setAboutPanelOptions({
    applicationName: 'Cairn',
    applicationVersion: version,
    iconPath: join(__dirname, 'icon.png'),
  });
  editor = startEditor(__dirname, opened);
  editor.open(early);
}

/** A dialog needs Chromium, which gets a scratch folder so that the profile stays untouched. */
async function refuse(reason: string): Promise<void> {
  console.error(`Cairn cannot start. ${reason}`);
  const scratch = app.isReady() ? undefined : mkdtempSync(join(tmpdir(), 'cairn-'));
  if (scratch) keepDataIn(scratch);
  await app.whenReady();
  await dialog.showMessageBox({ type: 'error', message: 'Cairn cannot start.', detail: reason });
  if (scratch) rmSync(scratch, { recursive: true, force: true });
}

// `launch` runs up to its first `await` before Electron is ready, and so does a refusal from there.
launch().catch((error: unknown) => refuse(describeFailure(error)).finally(() => app.exit(1)));
