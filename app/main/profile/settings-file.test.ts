import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { z } from 'zod';
import { Settings, storedSchema } from '../osm/settings';
import { scratchFolder } from '../testing/folder';
import { SettingsFile } from './settings-file';

/** Its writes fail until `mend` is called. */
function failingFile(schema) {
  const folder = join(scratchFolder(), 'absent');
  const file = new SettingsFile(join(folder, 'settings.json'), schema);
  return { file, mend: () => mkdirSync(folder) };
}

test('a setting that stays in use after a failed write reaches the disk by itself', async () => {
  const { file, mend } = failingFile(storedSchema);
  const settings = new Settings(file, () => undefined);
  const server = { url: 'https://osm.test', clientId: 'mine' };
  await expect(settings.setServer(server)).rejects.toThrow();
  expect(settings.server).toEqual(server);
  mend();
  await vi.waitFor(() => expect(file.read()).toMatchObject(server), { timeout: 30_000 });
});

test('closing gives a kept value a last try', async () => {
  const { file, mend } = failingFile(z.string());
  await expect(file.keep('kept')).rejects.toThrow();
  expect(file.isBehind).toBe(true);
  mend();
  await file.idle();
  expect([file.read(), file.isBehind]).toEqual(['kept', false]);
});

test('a plain write is never repeated, and ends the tries of an earlier value', async () => {
  const { file, mend } = failingFile(z.string());
  await expect(file.keep('kept')).rejects.toThrow();
  await expect(file.write('given up')).rejects.toThrow();
  mend();
  await file.idle();
  expect(file.read()).toBeUndefined();
});
