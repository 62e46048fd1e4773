import { expect, test } from 'vitest';
import { read } from '../../testing/files';

const noteOf = async (headers, cells) =>
  (await read(`lat,lon,${headers}\n1,2,${cells}\n`)).notes[0];

test.each([
  ['DATE,TIME', '2026/03/04,13:21:00'],
  ['Datum,Uhrzeit', '04.03.2026,13:21 Uhr'],
  ['Time (UTC),Date', '1:21 PM,4 March 2026'],
  ['GPS Date,GPS Time', '20260304,132100'],
  ['survey_date,survey_time', '2026-03-04 00:00:00,14:21:00.000+01:00'],
])('%s are one time', async (headers, cells) => {
  expect(await noteOf(headers, cells)).toMatchObject({
    opened: { at: Date.UTC(2026, 2, 4, 13, 21) },
    tags: [],
  });
});

test.each([
  ['date,time', '2026-03-04,12.5'],
  ['date,time', '2026-03-04T09:00:00Z,13:21'],
  ['date,travel time', '2026-03-04,01:30'],
  ['due date,due time', '2026-03-04,13:21'],
  ['visit date,visit time', '01/02/2026,13:21'],
])('%s with %s stay apart', async (headers, cells) => {
  expect((await noteOf(headers, cells)).tags).toContainEqual([
    headers.split(',')[1],
    cells.split(',')[1],
  ]);
});

test('a note keeps the id that release 0.2.0 gave it', async () => {
  expect((await noteOf('date,time', '2026-03-04,13:21')).id).toBe(
    '4ed4fb15-3593-5e70-88c0-7619728f9632',
  );
});
