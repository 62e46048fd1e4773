import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, test, vi } from 'vitest';
import { ROOT } from '../../../build/paths';
import { unpack } from '../../../e2e/releases/release';
import { SettingsFile } from '../profile/settings-file';
import { scratchFolder } from '../testing/folder';
import { osmPreset } from './presets';
import { Sources } from './sources';
import { openMapStorage } from './storage';

/** Counts what changes the disk. At step `killAt` the process does no more, not even clean up. */
const disk = vi.hoisted(() => ({}));
vi.mock('node:fs/promises', async (real) => {
  const fs = { ...(await real()) };
  const { copyFile, link } = fs;
  const fail = (code) => Promise.reject(Object.assign(new Error(code), { code }));
  fs.link = (...args) => (disk.isShare ? fail('EXDEV') : link(...args));
  fs.copyFile = async (from, to) => {
    await fs.writeFile(to, 'half');
    await (disk.isFull ? fail('ENOSPC') : fs.finishCopy(from, to));
  };
  fs.finishCopy = copyFile;
  for (const name of ['link', 'finishCopy', 'rename', 'rm', 'mkdir', 'utimes']) {
    const step = fs[name];
    fs[name] = (...args) =>
      ++disk.steps === disk.killAt ? new Promise(() => disk.onKill()) : step(...args);
  }
  return fs;
});
beforeEach(() => void Object.assign(disk, { killAt: NaN, isShare: false, isFull: false }));

const PART = join('maps', 'job.partial', 'tiles');
const ONLINE = { ...osmPreset(), id: 'online', isOsm: false };

/** What 0.2.0 stored, with a download under way. */
async function oldProfile() {
  const folder = scratchFolder();
  await unpack(join(ROOT, 'e2e/releases/0.2.0/profile.tar.gz'), folder);
  mkdirSync(join(folder, PART, '..'));
  writeFileSync(join(folder, PART), 'begun');
  const [name] = readdirSync(join(folder, 'maps')).filter((file) => file.endsWith('.pmtiles'));
  return { folder, map: readFileSync(join(folder, 'maps', name)) };
}

async function launch(folder, local) {
  const settings = (name, schema) => new SettingsFile(join(folder, `${name}.json`), schema);
  const storage = await openMapStorage({ folder, settings }, local);
  const sources = new Sources(storage.sources);
  const maps = sources.files.map(({ path }) => readFileSync(join(storage.folder, path)));
  return { ...storage, sources, maps, ids: sources.all.map(({ id }) => id).slice(1) };
}

test.each([false, true])(
  'the move of 0.2.0’s maps survives a kill at any step (share: %s)',
  async (isShare) => {
    const old = await oldProfile();
    let kills = 0;
    for (let isKilled = true; isKilled; kills++) {
      const [folder, local] = [scratchFolder(), join(scratchFolder(), 'Cairn')];
      cpSync(old.folder, folder, { recursive: true });
      const killed = new Promise((onKill) =>
        Object.assign(disk, { isShare, steps: 0, killAt: kills + 1, onKill }),
      );
      isKilled = await Promise.race([
        killed.then(() => true),
        launch(folder, local).then(() => false),
      ]);
      disk.killAt = NaN;
      const { maps, home } = await launch(folder, local);
      expect([home, maps.map((map) => map.equals(old.map))]).toEqual([local, [true]]);
      expect(readFileSync(join(local, PART), 'utf8')).toBe('begun');
      expect(readdirSync(join(local, 'maps'))).toHaveLength(2);
      expect(readdirSync(folder).filter((name) => name.startsWith('map'))).toEqual(['maps.json']);
    }
    expect(kills).toBeGreaterThan(15);
  },
);

test('maps that find no room stay in use where they are, and move later', async () => {
  const [{ folder, map }, local] = [await oldProfile(), scratchFolder()];
  Object.assign(disk, { isShare: true, isFull: true });
  vi.spyOn(console, 'error').mockImplementationOnce(() => undefined);
  expect(await launch(folder, local)).toMatchObject({ home: folder, maps: [map] });
  expect(readdirSync(join(local, 'maps'))).toEqual([]);
  disk.isFull = false;
  expect(await launch(folder, local)).toMatchObject({ home: local, maps: [map] });
  expect(existsSync(join(folder, 'maps'))).toBe(false);
});

test('a second computer gets the online sources, and neither lists nor unlists the first’s files', async () => {
  const [{ folder, map }, first, second] = [await oldProfile(), scratchFolder(), scratchFolder()];
  const home = await launch(folder, first);
  await home.sources.put(ONLINE);
  const away = await launch(folder, second);
  expect(away.ids).toEqual(['online']);
  await away.sources.put({ ...ONLINE, id: 'later' });
  expect(await launch(folder, first)).toMatchObject({
    ids: [...home.ids, 'online', 'later'],
    maps: [map],
  });
});
