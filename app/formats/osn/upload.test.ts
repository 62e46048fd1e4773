import { expect, test } from 'vitest';
import { runInJosm } from '../../../e2e/clients/testing/josm';
import { AWKWARD_TEXT, HAS_FOREIGN_CLIENTS } from '../../../e2e/clients/testing/server';
import { toPublicText } from '../../shared/osm/public-text';
import { NOTE_ID } from '../../shared/testing/notes';
import { fileWith, osn, osnNote, read, write } from '../testing/files';
import { uploadFile } from './upload';

const TAGGED = toPublicText({ text: 'Stile', tags: [['step count', '2']] });
const ANSWERED = '00000000-0000-4000-8000-000000000002';
const place = { lat: 460_512_345, lon: -145_000_001 };
const target = { number: '71', ...place, at: 0 };
const FILE = uploadFile(
  [
    { note: NOTE_ID, event: 'opened', action: 'opened', text: TAGGED },
    { note: NOTE_ID, event: 'a', action: 'closed', text: '' },
    { note: ANSWERED, event: 'b', action: 'reopened', text: AWKWARD_TEXT, target },
    { note: ANSWERED, event: 'c', action: 'opened', text: 'On its own' },
  ].map((parcel) => ({ ...place, realm: 'osm:', others: [], ...parcel })),
  Date.UTC(2026, 0),
);

test.runIf(HAS_FOREIGN_CLIENTS)('JOSM finds every parcel of the file new', async () => {
  const snippet = `for (Note note : new NoteReader(new FileInputStream(args[0])).parse())
    for (NoteComment comment : note.getComments())
      if (comment.isNew()) emit(note.getId() + " " + comment.getNoteAction() + " " + comment.getText());`;
  expect(await runInJosm(snippet, { args: [fileWith(FILE)] })).toEqual([
    `-1 OPENED ${TAGGED}`,
    '-1 CLOSED ',
    `71 REOPENED ${AWKWARD_TEXT}`,
    '-3 OPENED On its own',
  ]);
});

test('the file names the notes and events that it was made from', async () => {
  expect((await read(FILE)).notes.slice(0, 2)).toMatchObject([
    { id: NOTE_ID, description: 'Stile', tags: [['step count', '2']], events: [{ key: 'a' }] },
    { id: ANSWERED, source: 'osm:71', events: [{ key: 'b' }] },
  ]);
});

test('tag lines are tags in a public note, and only text in any other or in an export', async () => {
  const { notes } = await read(osn(osnNote(TAGGED, 5), osnNote(TAGGED, -5)));
  expect(notes).toMatchObject([
    { description: 'Stile', tags: [['step count', '2']] },
    { description: TAGGED, tags: [] },
  ]);
  const exported = await write('osn', [{ ...notes[0], description: TAGGED, tags: [] }]);
  expect((await read(exported)).notes).toMatchObject([{ description: TAGGED, tags: [] }]);
});
