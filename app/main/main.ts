import { mkdirSync, mkdtempSync, rmSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { app, dialog, Menu } from 'electron';
import { z } from 'zod';
import { startPolicy } from './admin/start-policy';
import { startEditor, type Editor } from './editor';
import { describeFailure } from './failure';
import { startLog } from './logs/start-log';
import { trustSystemCertificates } from './network/certificates';
import { parseArguments } from './profile/arguments';
import { checkWritable } from './profile/disk-trouble';
import { checkProfile, openProfile } from './profile/profile';
import { lockDown } from './window/lockdown';
import { tuneChromium } from './window/tuning';

/** What a second launch gives the first. Chromium reorders the arguments that it passes on itself. */
const handoverSchema = z.object({ files: z.array(z.string()), link: z.string().optional() });

function keepDataIn(folder: string): void {
  app.setPath('userData', folder);
  app.setPath('sessionData', folder);
}

async function launch(): Promise<void> {
  app.setName('Cairn');
  Menu.setApplicationMenu(null);
  const { profile, files, link, wantsVersion } = parseArguments(
    process.argv,
    process.defaultApp,
    process.cwd(),
  );
  if (wantsVersion) {
    // Chromium has not looked for a display yet, and must not get to.
    writeSync(1, `${app.getVersion()}\n`);
    app.exit(0);
    return;
  }
  const folder = profile ?? join(app.getPath('appData'), 'Cairn');
  checkProfile(folder);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  checkWritable(folder);
  keepDataIn(folder);
  if (!app.requestSingleInstanceLock({ files, ...(link && { link }) })) {
    app.exit(0);
    return;
  }

  const early = { files: [...files], link };
  let editor: Editor = {
    open(paths, followed): void {
      early.files.push(...paths);
      early.link = followed ?? early.link;
    },
  };
  app.on('second-instance', (_event, _argv, _cwd, handover) => {
    const given = handoverSchema.safeParse(handover).data;
    editor.open(given?.files ?? [], given?.link);
  });
  app.on('open-url', (event, url) => {
    event.preventDefault();
    editor.open([], url);
  });
  app.on('open-file', (event, path) => {
    event.preventDefault();
    editor.open([path]);
  });
  const log = startLog(folder);
  lockDown();
  trustSystemCertificates();
  tuneChromium();
  const opened = openProfile(folder);
  const policy = startPolicy(opened, log);
  app.on('window-all-closed', () => void opened.flush().finally(() => app.quit()));

  await app.whenReady();
  app.setAboutPanelOptions({
    applicationName: 'Cairn',
    applicationVersion: app.getVersion(),
    iconPath: join(__dirname, 'icon.png'),
  });
  editor = startEditor(__dirname, opened, policy, log);
  editor.open(early.files, early.link);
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
