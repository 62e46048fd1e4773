import { Readable } from 'node:stream';
import { expect, test } from 'vitest';
import { deriveId } from '../../formats/records/ids';
import { threadOf } from '../../shared/notes/thread';
import { markSteps } from '../../shared/osm/marks';
import { change, creation, noteId, openTeam } from '../testing/fixtures';
import { importNotes } from './import';

test('a note that was published comes back by file as itself', async () => {
  const team = await openTeam();
  const identity = { source: 'osm:71', twin: deriveId('osm:71') };
  const mark = { outcome: 'sent', event: 'opened', action: 'opened', there: 'opened', at: 0 };
  const marking = { note: noteId(1), base: 0, steps: markSteps('1', { ...mark, ...identity }) };
  const changes = [change([creation(1)]), change([marking])];
  await team.service.push(team.ana, { checkpoint: null, changes });
  const [before] = (await team.pull()).notes;

  const copy = {
    ...{ id: identity.twin, source: identity.source, status: 'open', lat: 1, lon: 1, tags: [] },
    description: 'As it was worded for the public',
    opened: { at: 0 },
    events: [{ action: 'commented', text: 'Thanks', at: 1000 }],
  };
  const source = { batches: Readable.from([[copy]]), label: 'Import', client: 'Test' };
  expect(await importNotes(team.database, source)).toMatchObject({ added: 0, updated: 1 });
  const { notes } = await team.pull();
  expect(notes).toMatchObject([{ id: noteId(1), description: before.description, version: 1 }]);
  expect(threadOf(notes[0])).toMatchObject([{ comment: { text: 'Thanks' } }]);
});
