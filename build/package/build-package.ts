import { cp, writeFile } from 'node:fs/promises';
import path from 'node:path';
import manifest from '../../package.json' with { type: 'json' };
import { buildTargets } from '../bundle/build-targets';
import { readContents } from '../bundle/contents';
import { bundledPackages, NOTICES_FILE, noticesFor } from '../installers/notices';
import { DIST, ROOT } from '../paths';
import { runScript } from '../script';

/** Electron is not in the package: it brings its own licences when it is downloaded. */
const ABOUT_ELECTRON = /^Cairn runs on Electron.*?\n\n/ms;

async function addNotices(): Promise<void> {
  const packages = [...(await bundledPackages()), ...(await readContents(path.join(DIST, 'cli')))];
  const notices = noticesFor(packages, manifest.devDependencies.electron);
  await writeFile(path.join(DIST, NOTICES_FILE), notices.replace(ABOUT_ELECTRON, ''));
}

/** A build has the serial driver of its own system only, and a tarball may go to any other. */
function addSerialDrivers(): Promise<void> {
  return cp(
    path.join(ROOT, 'node_modules/@serialport/bindings-cpp/prebuilds'),
    path.join(DIST, 'main/serial/prebuilds'),
    { recursive: true, force: false, filter: (file) => !path.basename(file).startsWith('android') },
  );
}

runScript(async () => {
  await buildTargets();
  await Promise.all([addNotices(), addSerialDrivers()]);
});
