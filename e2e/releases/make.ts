import { execFile } from 'node:child_process';
import { cp, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { promisify } from 'node:util';
import { expect } from '@playwright/test';
import { formatInvite } from '../../app/shared/sync/invite';
import { DIST, ROOT } from '../../build/paths';
import { Server } from '../../build/runtime/server';
import { runScript } from '../../build/script';
import { Link } from '../support/link';
import { Person } from '../support/person';
import { commandFor } from '../support/processes';
import { withStage, type Stage } from '../support/stage';
import { archive, FILES, folderOf, type Contents } from './release';
import { Member } from './served';
import { playStory } from './story';

/** Chromium's caches and the like. Of what it keeps in a profile, only IndexedDB is Cairn's data. */
const NOT_DATA = /^(?!IndexedDB$)([A-Z.]|(blob_storage|databases|shared_proto_db|logs)$)/;
/** LevelDB's own logs name the folder that they were in. */
const LEVELDB_LOG = /^(LOG|LOG\.old|LOCK)$/;

/** Builds a checkout with its own scripts, and gives the app's folder. */
async function build(checkout: string): Promise<string> {
  const dist = checkout === ROOT ? DIST : path.join(checkout, 'dist');
  const env = { ...process.env, CAIRN_DIST: dist };
  await promisify(execFile)(...commandFor('npm', ['run', 'build']), { cwd: checkout, env });
  return dist;
}

async function keepProfile(stage: Stage, profile: string, file: string): Promise<void> {
  const copy = stage.folder();
  const names = (await readdir(profile)).filter((name) => !NOT_DATA.test(name));
  const filter = (source: string): boolean => !LEVELDB_LOG.test(path.basename(source));
  for (const name of names)
    await cp(path.join(profile, name), path.join(copy, name), { recursive: true, filter });
  for (const entry of await readdir(copy, { recursive: true, withFileTypes: true })) {
    const kept = path.join(entry.parentPath, entry.name);
    if (entry.isFile() && (await readFile(kept)).includes(path.dirname(copy)))
      throw new Error(`The profile’s ${path.relative(copy, kept)} holds a path of this machine.`);
  }
  await archive(file, copy, names);
}

async function backUpDesktop({ desktop, page }: Person, file: string): Promise<void> {
  await desktop.answerSaveDialog(file);
  await desktop.clickMenu('backups');
  await page.getByRole('button', { name: 'Back up to a file…' }).click();
  await expect(page.getByText(`Backed up to ${path.basename(file)}`)).toBeVisible();
}

async function makeFiles(stage: Stage, dist: string, version: string): Promise<string> {
  const out = stage.folder();
  const server = new Server(stage.folder('server'), { cli: path.join(dist, 'cli/cairn.js') });
  stage.servers.push(server);
  await server.start();
  const link = new Link(server.url);
  await link.start();
  try {
    const team = { url: link.url, token: (await server.addUser('ana', 'moderator')).token };
    // A token in this machine's keychain could not be read on another.
    const options = { appPath: dist, map: false, args: ['--password-store=basic'] };
    const ana = new Person(await stage.launchDesktop({ ...options, invite: formatInvite(team) }));
    const hasFieldKit = version !== '0.1.0';
    const desktop = await playStory({ ana, link, server, folder: stage.folder(), hasFieldKit });
    const electron = await ana.desktop.app.evaluate(() => process.versions.electron);
    await backUpDesktop(ana, path.join(out, FILES.desktopBackup));
    await ana.desktop.quit();
    await keepProfile(stage, ana.desktop.profile, path.join(out, FILES.profile));

    const member = new Member(server.url, team.token);
    const served = await (hasFieldKit ? member.readAll() : member.readNotes());
    await server.run('backup', path.join(out, FILES.serverBackup));
    await server.stop();
    const database = (await readdir(server.dataDir)).filter((name) => name !== 'maps');
    await archive(path.join(out, FILES.database), server.dataDir, database);
    const contents: Contents = { version, electron, team, desktop, server: served };
    await writeFile(path.join(out, FILES.contents), `${JSON.stringify(contents, null, 2)}\n`);
    return out;
  } finally {
    await link.stop();
  }
}

// Keeps what a checkout's app and server store, under its version: make.ts [CHECKOUT]
runScript(async () => {
  const [given] = process.argv.slice(2);
  const dist = await build(given ? path.resolve(process.env.INIT_CWD ?? '', given) : ROOT);
  const manifest = await readFile(path.join(dist, 'package.json'), 'utf8');
  const { version } = JSON.parse(manifest) as { version: string };
  await withStage(async (stage) => {
    const made = await makeFiles(stage, dist, version);
    if (stage.faults.length > 0) return;
    await rm(folderOf(version), { recursive: true, force: true });
    await cp(made, folderOf(version), { recursive: true });
  });
  console.log(`Wrote ${path.relative(ROOT, folderOf(version))}.`);
});
