import { expect, test } from 'vitest';
import { MAX_REMARKS } from '../../shared/exchange/report';
import { collection, osn, osnNote, point, read } from '../testing/files';

test('an OSM note always gets the same version 5 UUID', async () => {
  expect((await read(osn(osnNote('a', 71)))).notes[0].id).toBe(
    '79e5b301-c555-5f0f-b0d5-a7fded9c48fa',
  );
});

test('what cannot be a tag is kept in the description', async () => {
  const long = '🪨'.repeat(300);
  const properties = { description: 'Wall', story: long, [long]: 'k', '': 'keyless', blank: '' };
  const { notes, report } = await read(collection([point(properties)]));
  const short = `${'🪨'.repeat(254)}…`;
  expect(Object.fromEntries(notes[0].tags)).toEqual({ story: short, [short]: 'k' });
  expect(notes[0].description).toBe(`Wall\n\nstory=${long}\n${long}=k\n=keyless`);
  expect(report.repaired).toBe(4);
});

test('a text that is too long continues in comments', async () => {
  const long = 'é🪨\n'.repeat(50_000);
  const { notes, report } = await read(osn(osnNote(long)));
  expect(notes[0].description + notes[0].events.map(({ text }) => text).join('')).toBe(long);
  expect(report.repaired).toBe(1);
});

test('remarks are counted beyond those that are listed', async () => {
  const { report } = await read(osn('<note/>'.repeat(MAX_REMARKS + 5), osnNote('a')));
  expect([report.skipped, report.remarks.length]).toEqual([MAX_REMARKS + 5, MAX_REMARKS]);
});

test('tags that are added to all notes are no part of their identity', async () => {
  const file = collection([point({ crew: 'a' })]);
  const tags = [
    ['crew', 'b'],
    ['day', '1'],
  ];
  const { notes, report } = await read(file, { tags });
  expect(notes).toMatchObject([{ id: (await read(file)).notes[0].id, tags }]);
  expect(report.remarks).toMatchObject([{ reason: expect.stringContaining('“a”') }]);
});
