import { expect, test } from 'vitest';
import { change, creations, noteId } from '../../server/testing/fixtures';
import { addUser } from '../../server/users/users';
import { Desk, eventually } from '../testing/desk';
import { TestServer } from '../testing/server';

test('redacted text leaves the stored pages and the undo stack of its author', async () => {
  const server = await TestServer.start();
  const desk = await new Desk('ana', server).open();
  await desk.connect();
  await desk.store.commit('Import', creations(300));
  for (const value of ['SECRET', 'fine']) {
    await desk.setTag(1, 'phone', value);
    await desk.reaches('up-to-date');
  }
  const stored = async () => {
    const { changes, parts, batches } = desk.store.database;
    const tables = await Promise.all([changes, parts, batches].map((table) => table.readAll()));
    return tables.flatMap((table) => [...table.values()]).join();
  };
  expect(await stored()).toContain('SECRET');

  const moderator = await addUser(server.database, { name: 'mod', role: 'moderator' });
  const edits = [{ note: noteId(1), base: 3, steps: [{ redact: { version: 2 } }] }];
  await server.service.push(moderator, { checkpoint: null, changes: [change(edits)] });
  await eventually(() => expect(desk.note(1).redactedAt).toBeDefined());
  await desk.restart();
  while (await desk.store.tidySome());

  expect(await stored()).not.toContain('SECRET');
  await desk.restart();
  expect([desk.notes.length, desk.note(1).tags]).toEqual([300, [['phone', 'fine']]]);
});
