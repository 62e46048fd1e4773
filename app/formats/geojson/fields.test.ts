import { expect, test } from 'vitest';
import { collection, point, read } from '../testing/files';

const notesOf = async (list, options = {}) =>
  (await read(collection(list.map((properties) => point(properties))), options)).notes;

test('nested objects become tags, and none takes another’s key', async () => {
  const [note] = await notesOf([
    { type: 'node', tags: { type: 'oak', a: 'b' }, location: { name: 'Mill' }, meta: {}, list: [] },
  ]);
  expect(note.description).toBe('Mill');
  expect(Object.fromEntries(note.tags)).toEqual({
    type: 'node',
    'tags:type': 'oak',
    a: 'b',
    'location:name': 'Mill',
  });
});

test('attributes beside the geometry count where there are no properties', async () => {
  const description = { '@type': 'html', value: '<b>Bent</b>' };
  const feature = { type: 'Feature', geometry: point().geometry, a: 'b', description };
  expect((await read(collection([feature]))).notes).toMatchObject([
    { description: 'Bent', tags: [['a', 'b']] },
  ]);
});

test('fields give the time, the author and the status', async () => {
  expect(
    await notesOf([{ Date: '2026/03/04', Time: '10:30', surveyor: 'ann', status: 'Closed' }]),
  ).toMatchObject([
    { status: 'closed', tags: [], opened: { name: 'ann', at: Date.UTC(2026, 2, 4, 10, 30) } },
  ]);
});

test('but not with other values, an open order of dates, or on a thing in OpenStreetMap', async () => {
  const list = [{ status: 'closed', date: '01/02/2026' }, { status: 'planned' }];
  const [note] = await notesOf(list);
  expect([note.status, note.opened.at, note.tags.length]).toEqual(['open', undefined, 2]);
  expect((await notesOf(list, { dateOrder: 'month-day' }))[0].opened.at).toBe(Date.UTC(2026, 0, 2));
  expect((await notesOf([{ '@id': 'node/1', author: 'Goethe' }]))[0].opened.name).toBeUndefined();
});

test('a note keeps the id that release 0.2.0 gave it', async () => {
  const properties = { name: 'Gate', date: '2026-03-04', author: 'ann', tags: { a: 'b' } };
  const { notes } = await read(collection([point(properties, [2, 1, 30])]));
  expect(notes[0].id).toBe('0b2a1d7b-e0de-50d5-9020-7a15bfb7acfd');
});

test('a collection of one point is a point', async () => {
  const geometries = [{ type: 'MultiPoint', coordinates: [[2, 1]] }];
  const { notes } = await read(JSON.stringify({ type: 'GeometryCollection', geometries }));
  expect(notes).toMatchObject([{ lat: 1e7, lon: 2e7 }]);
});
