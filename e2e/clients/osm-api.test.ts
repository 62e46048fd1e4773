import * as osm from 'osm-api';
import { expect, test } from 'vitest';
import { AWKWARD_TEXT, startTeamServer } from './testing/server';

test('npm’s osm-api writes, lists, searches and hides notes', async () => {
  const { url, ana, mo } = await startTeamServer();
  osm.configure({ apiUrl: url, authHeader: `Bearer ${ana}`, userAgent: 'Survey 1.0' });
  expect((await osm.getCapabilities()).limits.maxNoteArea).toBe(25);
  expect((await osm.getPermissions()).permissions).toContain('allow_write_notes');
  expect(await osm.getUser('me')).toMatchObject({ id: 1, display_name: 'ana' });

  const { id } = await osm.createNote(46.0512345, 14.5, AWKWARD_TEXT);
  await osm.commentOnNote(id, 'Seen');
  expect((await osm.closeNote(id, 'Done')).status).toBe('closed');
  await expect(osm.closeNote(id)).rejects.toMatchObject({ cause: 409 });
  await osm.reopenNote(id);
  expect(await osm.getNote(id)).toMatchObject({
    status: 'open',
    location: { lat: 46.0512345, lng: 14.5 },
    comments: [
      { action: 'opened', text: AWKWARD_TEXT, uid: 1, user: 'ana', client: 'Survey 1.0' },
      { action: 'commented', text: 'Seen' },
      { action: 'closed', text: 'Done' },
      { action: 'reopened', text: '' },
    ],
  });
  expect(await osm.getNotesForArea([14, 46, 15, 47])).toMatchObject([{ id }, { id: 1 }]);
  expect(await osm.getNotesForQuery({ q: 'benches' })).toMatchObject([
    { id: 1, tags: { survey: 'done' } },
  ]);

  await expect(osm.hideNote(id)).rejects.toMatchObject({ cause: 403 });
  osm.configure({ authHeader: undefined, basicAuth: { username: 'mo', password: mo } });
  expect((await osm.hideNote(id, 'Spam')).status).toBe('hidden');
  expect(await osm.getNotesForArea([14, 46, 15, 47])).toMatchObject([{ id: 1 }]);
});
