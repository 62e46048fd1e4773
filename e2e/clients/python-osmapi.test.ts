import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { temporaryFolder } from '../../app/server/testing/fixtures';
import { AWKWARD_TEXT, HAS_FOREIGN_CLIENTS, startTeamServer } from './testing/server';

const SESSION = `
import json, sys, osmapi
url, token, text = sys.argv[1:]
api = osmapi.OsmApi(api=url, username="ana", password=token)

def status_of(call):
    try:
        call()
    except osmapi.ApiError as error:
        return error.status

note = api.NoteCreate({"lat": 46.0512345, "lon": 14.5, "text": text})["id"]
api.NoteComment(note, "Seen")
closed = api.NoteClose(note, "Done")
late = status_of(lambda: api.NoteComment(note, "Too late"))
api.NoteReopen(note, None)
print(json.dumps({
    "version": api.Capabilities()["version"],
    "closed": [closed["status"], type(closed["date_closed"]).__name__],
    "late": late,
    "note": api.NoteGet(note),
    "listed": [found["id"] for found in api.NotesGet(14, 46, 15, 47)],
    "found": api.NotesSearch("benches"),
    "stranger": status_of(lambda: osmapi.OsmApi(api=url).NoteGet(note)),
}, default=str))
`;

test.runIf(HAS_FOREIGN_CLIENTS)('Python’s osmapi writes, lists and searches notes', async () => {
  const { url, ana } = await startTeamServer();
  // Without the caller's environment, no proxy and no .netrc comes into it.
  const env = { HOME: temporaryFolder(), LC_ALL: 'C.UTF-8' };
  const args = ['-c', SESSION, url, ana, AWKWARD_TEXT];
  const { stdout } = await promisify(execFile)('/usr/bin/python3', args, { env });
  expect(JSON.parse(stdout)).toMatchObject({
    version: { minimum: 0.6, maximum: 0.6 },
    closed: ['closed', 'datetime'],
    late: 409,
    note: {
      id: '2',
      status: 'open',
      lat: 46.0512345,
      comments: [
        { action: 'opened', text: AWKWARD_TEXT, uid: '1', user: 'ana' },
        { action: 'commented', text: 'Seen' },
        { action: 'closed', text: 'Done' },
        { action: 'reopened', text: null },
      ],
    },
    listed: ['2', '1'],
    found: [
      {
        id: '1',
        version: 2,
        date_created: '2020-03-04 09:15:00',
        comments: [{ user: 'Mira', uid: null }, { text: 'Still gone' }],
      },
    ],
    stranger: 401,
  });
});
