import { expect, test } from 'vitest';
import { osn, osnNote, read } from '../testing/files';

const note = (attributes: string, body = '') =>
  `<note lat="1" lon="2" ${attributes}>${body}</note>`;

test('reads a thread as JOSM saves it', async () => {
  const thread = `
    <comment action="OPENED" timestamp="2020-06-01T12:00:00+02" uid="5" user="Mira">A &amp; <![CDATA[<b>]]></comment>
    <comment action="Commented" timestamp="2020-06-02T12:00:00.25-0330" is_new="true">Seen</comment>`;
  const { notes, report } = await read(osn(note('id="71"', thread)));
  expect(notes).toMatchObject([
    {
      source: 'osm:71',
      description: 'A & <b>',
      opened: { name: 'Mira', uid: 5, at: Date.UTC(2020, 5, 1, 10) },
      events: [{ action: 'commented', text: 'Seen', at: Date.UTC(2020, 5, 2, 15, 30, 0, 250) }],
    },
  ]);
  expect(report).toMatchObject({ notes: 1, comments: 1, remarks: [] });
});

test.each([
  ['closed_at="2020-01-01"', '', 'closed'],
  ['', '<comment action="closed"/>', 'open'],
  ['closed_at="2020-01-01"', '<comment action="reopened"/>', 'closed'],
  ['closed_at="2020-01-01"', '<comment action="reopened" is_new="true"/>', 'open'],
  ['', '<comment action="closed" is_new="true"/>', 'closed'],
  ['', '<comment action="hidden"/>', 'hidden'],
])('a note with %s and %s is %s', async (attributes, body, status) => {
  expect((await read(osn(note(attributes, body)))).notes).toMatchObject([
    { status, description: '' },
  ]);
});

test('a negative id is no identity', async () => {
  const first = await read(osn(osnNote('a', -1), osnNote('b', -1)));
  const second = await read(osn(osnNote('b', -7)));
  expect(first.notes[0].id).not.toBe(first.notes[1].id);
  expect(second.notes[0].id).toBe(first.notes[1].id);
});

test('names the line of all that it skips or repairs', async () => {
  const { notes, report } = await read(
    osn(
      osnNote('a\u0001b'),
      osnNote('again'),
      '<note lat="" lon="2"/>',
      '<note lat="91" lon="2"/>',
      '<node/>',
      note('created_at="2021-02-30T00:00:00Z"'),
      note('id="2"', '<comment action="updated">moved</comment>'),
      osnNote('&#1;', 3),
    ),
  );
  expect(notes.map(({ description }) => description)).toEqual(['a\uFFFDb', '', '', '&#1;']);
  expect(report.remarks.map(({ kind, where }) => `${where} ${kind}`)).toEqual([
    'line 2 repaired',
    ...[3, 4, 5, 6].map((line) => `line ${line} skipped`),
    ...[7, 8, 9].map((line) => `line ${line} repaired`),
  ]);
});
