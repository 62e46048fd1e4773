import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { toTags } from '../../shared/notes/tags';
import { cleanText } from '../../shared/notes/text';
import { deriveId } from '../records/ids';
import { read } from '../testing/files';
import { withTable } from './spool';
import { exported, refusal } from './testing/tables';
import { writeXlsx } from './xlsx/write';

const note = (index, fields = {}) => ({
  id: deriveId(`note ${index}`),
  revision: '3',
  status: 'open',
  description: `Note ${index}`,
  lat: 465e6,
  lon: -1425e5,
  tags: [],
  opened: {},
  events: [],
  ...fields,
});

const stateOf = ({ id, status, description, lat, lon, tags }) => ({
  id,
  status,
  description,
  lat,
  lon,
  tags,
});
const cellsOf = (bytes) => parse(bytes, { bom: true });
const save = (rows) =>
  rows
    .map((cells) => cells.map((cell) => `"${cell.replaceAll('"', '""')}"`).join(';'))
    .join('\r\n');

const AWKWARD = [
  '=1+1',
  "'=x",
  "''",
  '-5',
  '+386',
  '@a',
  ' ',
  '"',
  '\r\n',
  '\t',
  ',',
  ';',
  '007',
  '_x000D_',
  'tag:',
  'lat',
  'Status',
  'cairn_id',
  'WKT',
  'latitude',
];
const words = fc
  .array(
    fc.oneof(
      fc.constantFrom(...AWKWARD),
      fc.string({ unit: 'binary', minLength: 1, maxLength: 3 }),
    ),
    { minLength: 1, maxLength: 3 },
  )
  .map((pieces) => cleanText(pieces.join('')));
const fields = fc.record({
  status: fc.constantFrom('open', 'closed', 'hidden'),
  description: fc.oneof(words, fc.constant('')),
  lat: fc.integer({ min: -9e8, max: 9e8 }),
  lon: fc.integer({ min: -18e8, max: 18e8 }),
  tags: fc.array(fc.tuple(words, words), { maxLength: 4 }).map(toTags),
  revision: fc.constantFrom(undefined, '1', '0+9f2c1a'),
});

test.each(['csv', 'xlsx'])(
  '%s gives back every note’s id, state and version',
  async (format) => {
    await fc.assert(
      fc.asyncProperty(fc.array(fields, { maxLength: 8 }), async (all) => {
        const notes = all.map((one, index) => note(index, one));
        const back = await read(await exported(format, notes));
        expect(back.notes.map(stateOf)).toEqual(notes.map(stateOf));
        expect(back.notes.map(({ row }) => row?.revision)).toEqual(
          notes.map(({ revision }) => revision),
        );
        expect(back.report.remarks).toEqual([]);
      }),
      { seed: 6, numRuns: 60 },
    );
  },
  60_000,
);

test('formulas stay text, and come back whether or not the guard was kept', async () => {
  const tags = toTags(['=1+1', "'=x", '@a', ' =b', '-2+3'].map((value) => [value, value]));
  const rows = cellsOf(await exported('csv', [note(1, { tags })]));
  expect(rows.flat().filter((cell) => /^\s*[=+@-]/.test(cell))).toEqual(['-14.2500000']);
  const unguarded = rows.map((cells) => cells.map((cell) => cell.replace(/^'/, '')));
  for (const saved of [rows, unguarded])
    expect((await read(save(saved))).notes[0].tags).toEqual(tags);
});

test('a sheet that was sorted, trimmed and saved again names the fields it still has', async () => {
  const events = [{ action: 'commented', text: 'Seen' }];
  const tags = [
    ['a', 'Straße'],
    ['b', 'x'],
  ];
  const [header, first, second] = cellsOf(
    await exported('csv', [note(1, { tags, events }), note(2)]),
  );
  expect(first).toContain('commented: Seen');
  const added = second.with(header.indexOf('cairn_id'), '');
  const rows = [header, second, first, first, added].map((cells) =>
    cells
      .filter((_, column) => !['b', 'status'].includes(header[column]))
      .map((cell) => cell.replace(/\.(\d+?)0+$/, ',$1'))
      .reverse(),
  );
  const { notes, report } = await read(iconv.encode(save(rows), 'windows-1252'));
  const row = { revision: '3', fields: ['position', 'description', 'tag:a'] };
  expect(notes).toMatchObject([
    { id: note(2).id, row },
    { id: note(1).id, lon: -1425e5, tags: [tags[0]], events: [], row },
    { description: 'Note 2' },
  ]);
  expect(notes[2].row).toBeUndefined();
  expect(report.remarks).toMatchObject([
    { where: 'line 4', reason: expect.stringContaining('copy') },
  ]);
  expect((await refusal(save([header, first.with(-1, '2')]))).message).toContain('newer Cairn');
});

test('a description longer than a cell goes on in further columns', async () => {
  const long = note(1, { description: `x${'🪨'.repeat(20_000)}` });
  expect((await read(await exported('xlsx', [long]))).notes[0].description).toBe(long.description);
  const rows = cellsOf(await exported('csv', [long]));
  expect(Math.max(...rows[1].map(({ length }) => length))).toBeLessThan(32_768);
  const cut = rows.map((cells) => cells.toSpliced(rows[0].indexOf('cairn_description_2'), 1));
  expect((await read(save(cut))).notes[0].row.fields).not.toContain('description');
});

test('rows that do not fit a sheet go on in further sheets', async () => {
  const notes = [1, 2, 3, 4, 5].map((index) => note(index));
  const bytes = await buffer(withTable(Readable.from([notes]), (table) => writeXlsx(table, 2)));
  const back = await read(bytes);
  expect(back.report.table.sheets).toEqual(['Notes', 'Notes 2', 'Notes 3']);
  expect(back.notes.map(stateOf)).toEqual(notes.map(stateOf));
});
