import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { TABLES } from '../backup/contents';
import { change, creation, noteId, openTeam, setting, temporaryStorage } from '../testing/fixtures';
import { addUser } from '../users/users';
import { findNotes } from './find';
import { REDACTED_LABEL } from './redaction';

test('redacted text leaves every table, the search index and SQLite’s files', async () => {
  const storage = await temporaryStorage();
  const team = await openTeam(storage);
  const moderator = await addUser(team.database, { name: 'mod', role: 'moderator' });
  const secret = 'zqxjk';
  const step = (members) => [{ note: noteId(1), base: 2, steps: [members] }];
  const labelled = (edits) => change(edits, { label: `Edit ${secret}` });
  const comment = labelled(step({ comment: { text: secret, tags: [['k', secret]] } }));
  await team.push([
    labelled([creation(1, { description: secret, tags: [[secret, secret]] })]),
    labelled([setting(1, 1, ['description', secret, 'Mended'], [`tag:${secret}`, secret, null])]),
    comment,
    change([creation(2)], { label: 'Unrelated' }),
  ]);
  await team.push([labelled([setting(1, 1, ['description', secret, 'Rival'])])], team.ben);

  async function placesOfSecret() {
    const places = [];
    for (const table of [...TABLES, 'search_tags'])
      if (JSON.stringify(await team.rows(table)).includes(secret)) places.push(table);
    const query = {
      text: secret,
      dateField: 'created',
      sort: 'created',
      order: 'newest',
      limit: 9,
    };
    if ((await team.database.read((db) => findNotes(db, query))).length > 0) places.push('search');
    const files = storage.dataDir ? readdirSync(storage.dataDir) : [];
    if (files.some((file) => readFileSync(join(storage.dataDir, file)).includes(secret)))
      places.push('files');
    return places;
  }
  const tables = ['changes', 'note_versions', 'note_tags', 'note_comments', 'note_conflicts'];
  expect(await placesOfSecret()).toEqual([
    ...tables,
    'search',
    ...(storage.dataDir ? ['files'] : []),
  ]);
  const redactions = [{ version: 1 }, { comment: comment.id }].map((redact) =>
    change(step({ redact })),
  );
  await team.push(redactions, moderator);
  expect(await placesOfSecret()).toEqual([]);
  const labels = (await team.rows('changes')).sort((a, b) => a.key - b.key).map((row) => row.label);
  expect(labels).toEqual([
    ...Array(3).fill(REDACTED_LABEL),
    'Unrelated',
    REDACTED_LABEL,
    'Edit',
    'Edit',
  ]);
});
