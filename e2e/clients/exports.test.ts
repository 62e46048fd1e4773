import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { promisify } from 'node:util';
import { describe, expect, test } from 'vitest';
import { newFolder, read } from '../../app/formats/testing/files';
import { writeNotes } from '../../app/formats/write';
import { noteId } from '../../app/server/testing/fixtures';
import { EXPORT_FORMATS } from '../../app/shared/exchange/report';
import { runInJosm } from './testing/josm';
import { AWKWARD_TEXT, HAS_FOREIGN_CLIENTS, startTeamServer } from './testing/server';

const VALUE = 'a, "b"; <c> & ž';
const at = Date.UTC(2020, 2, 4, 9, 15);
const place = { lat: 460_512_345, lon: -145_000_001 };
const NOTES = [
  {
    ...place,
    id: noteId(1),
    source: 'osm:71',
    status: 'closed',
    description: AWKWARD_TEXT,
    tags: [
      ['addr:street', VALUE],
      ['ref', 'A007'],
    ],
    opened: { name: 'Mira & Žan', uid: 2, at },
    events: [
      { action: 'commented', text: AWKWARD_TEXT, tags: [['id', 'x']], at: at + 1500 },
      { action: 'closed', text: '', at: at + 60_000 },
    ],
  },
  { ...place, id: noteId(2), status: 'hidden', description: '', tags: [], opened: {}, events: [] },
];

async function exported(format) {
  const [extension] = EXPORT_FORMATS.find(({ id }) => id === format).extensions;
  const path = join(newFolder(), `notes.${extension}`);
  await writeNotes(path, format, Readable.from([NOTES]));
  return path;
}

const COLUMNS = [
  `addr:street (String) = ${VALUE}`,
  'ref (String) = A007',
  'status (String) = closed',
];
const POINT = 'POINT (-14.5000001 46.0512345)';
const DESCRIPTION = `description (String) = ${AWKWARD_TEXT}`;

describe.runIf(HAS_FOREIGN_CLIENTS)('other programs read an export', () => {
  test.each([
    ['geojson', [POINT, DESCRIPTION, ...COLUMNS]],
    ['gpkg', [POINT, DESCRIPTION, ...COLUMNS, `text (String) = ${AWKWARD_TEXT}`]],
    ['shp', [POINT, `descr (String) = ${AWKWARD_TEXT}`, `addr_str_1 (String) = ${VALUE}`]],
    ['gpx', [POINT, `desc (String) = ${AWKWARD_TEXT}`, 'sym (String) = Flag, Green']],
    ['kml', [POINT, '长椅 🪑<br/>second line', ...COLUMNS.map((text) => text.replace(':', '_'))]],
    ['kmz', [POINT, '长椅 🪑<br/>second line', 'ref (String) = A007']],
    ['csv', ['= 46.0512345', '= -14.5000001', DESCRIPTION, ...COLUMNS]],
    ['xlsx', ['(Real) = 46.0512345', '(Real) = -14.5000001', DESCRIPTION, ...COLUMNS]],
  ])('GDAL reads %s', async (format, expected) => {
    const command = ['-ro', '-al', await exported(format)];
    const { stdout, stderr } = await promisify(execFile)('ogrinfo', command);
    expect(stderr).toBe('');
    expect(stdout.match(/^OGRFeature(?!\(comments\))/gm)).toHaveLength(NOTES.length);
    for (const text of expected) expect(stdout).toContain(text);
  });

  test('JOSM reads .osn and Notes API XML', async () => {
    const snippet = `for (String path : args)
      for (Note note : new NoteReader(new FileInputStream(path)).parse()) emit(note);`;
    const notes = [
      {
        id: 71,
        state: 'CLOSED',
        lat: 46.0512345,
        lon: -14.5000001,
        comments: [
          {
            action: 'OPENED',
            text: AWKWARD_TEXT,
            uid: 2,
            user: 'Mira & Žan',
            at: '2020-03-04T09:15:00Z',
          },
          { action: 'COMMENTED', text: AWKWARD_TEXT },
          { action: 'CLOSED', text: '' },
        ],
      },
      { id: -2, state: 'CLOSED', comments: [{ action: 'OPENED' }, { action: 'HIDDEN' }] },
    ];
    const args = [await exported('osn'), await exported('xml')];
    expect(await runInJosm(snippet, { args })).toMatchObject([...notes, ...notes]);
  });
});

test('Cairn reads its server’s replies, and takes them for no OpenStreetMap notes', async () => {
  const { url, ana } = await startTeamServer();
  const headers = { authorization: `Bearer ${ana}` };
  async function notesAt(path) {
    const reply = await fetch(`${url}/api/0.6/notes/${path}`, { headers });
    return (await read(await reply.text())).notes;
  }
  const text = new URLSearchParams({ text: AWKWARD_TEXT });
  await fetch(`${url}/api/0.6/notes/1/close?${text}`, { method: 'POST', headers });

  const state = {
    source: `notes-api:${new URL(url).host}/1`,
    status: 'closed',
    description: 'Imported bench',
  };
  const tags = [['survey', 'done']];
  const thread = {
    opened: { name: 'Mira', at },
    events: [
      { action: 'commented', text: 'Still gone', at: Date.UTC(2021, 0) },
      { action: 'closed', text: AWKWARD_TEXT, name: 'ana', uid: undefined },
    ],
  };
  for (const path of ['1.xml', '1.json', '1.gpx'])
    expect(await notesAt(path), path).toMatchObject([{ ...state, ...thread, tags }]);
  for (const path of ['1.rss', 'feed'])
    expect(await notesAt(path), path).toMatchObject([{ ...state, ...thread }]);
  for (const path of ['1/history.xml', '1/history.json'])
    expect(await notesAt(path), path).toMatchObject([{ ...state, tags }]);
});
