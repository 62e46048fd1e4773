import fc from 'fast-check';
import { expect, test } from 'vitest';
import { invertEdit } from '../changes/invert';
import { parseEdits } from '../changes/schema';
import { cleanText } from '../notes/text';
import { apply, newNote } from '../testing/notes';
import { Plan } from './plan';
import { diffTagLines, formatTagText, parseTagText, strayWildcard } from './tag-text';

const ana = { name: 'ana', role: 'editor' };
function plan(operation, ...notes) {
  const result = Plan.of(operation, ana);
  for (const note of notes) result.add(note);
  return result;
}

const rename = (clash) => ({ kind: 'rename', key: 'a', to: 'b', clash });
const replace = (key, find, by, isPattern = false) => ({
  kind: 'replace',
  key,
  find,
  by,
  isPattern,
});

test.each([
  [{ kind: 'assign', tags: [['a', '2']] }, { a: '1' }, { a: '2' }, 1],
  [{ kind: 'assign', tags: [['a', '1']] }, { a: '1' }, null, 0],
  [
    {
      kind: 'assign',
      tags: [
        ['a', null],
        ['b', '2'],
      ],
    },
    { a: '1', c: '3' },
    { b: '2', c: '3' },
    0,
  ],
  [{ kind: 'fill', key: 'a', value: '2' }, { a: '1' }, null, 0],
  [{ kind: 'fill', key: 'a', value: '2' }, {}, { a: '2' }, 0],
  [rename('leave'), { a: '1' }, { b: '1' }, 0],
  [rename('leave'), { a: '1', b: '1' }, { b: '1' }, 0],
  [rename('leave'), { a: '1', b: '2' }, null, 0],
  [rename('overwrite'), { a: '1', b: '2' }, { b: '1' }, 1],
  [rename('keep'), { a: '1', b: '2' }, { b: '2' }, 1],
  [rename('join'), { a: '1;2', b: '2' }, { b: '2;1' }, 0],
  [rename('overwrite'), { b: '2' }, null, 0],
  [
    replace('a', 'St.', '$& Street'),
    { a: 'St. Stx', b: 'St.' },
    { a: '$& Street Stx', b: 'St.' },
    0,
  ],
  [
    replace('', '^(\\d+) ?m$', '$1', true),
    { a: '5 m', b: '7m', c: 'm' },
    { a: '5', b: '7', c: 'm' },
    0,
  ],
  [replace('a', 'x', ''), { a: 'x' }, {}, 0],
  [{ kind: 'listAdd', key: 'a', value: 'y; z' }, { a: 'x; y' }, { a: 'x;y;z' }, 0],
  [{ kind: 'listAdd', key: 'a', value: 'y' }, { a: 'x; y' }, null, 0],
  [{ kind: 'listRemove', key: 'a', value: 'x' }, { a: 'x; xy' }, { a: 'xy' }, 0],
  [{ kind: 'listRemove', key: 'a', value: 'x' }, { a: 'x' }, {}, 0],
  [{ kind: 'hashtags', key: 'hashtags' }, {}, { hashtags: 'survey-me;地図' }, 0],
  [{ kind: 'hashtags', key: '' }, { 地図: 'no' }, { 'survey-me': 'yes', 地図: 'no' }, 0],
])('%j on %j gives %j, and undoes', (operation, tags, expected, overwrites) => {
  const note = newNote({
    tags,
    description: '#survey-me at #12, see https://a.example/#map #地図.',
  });
  const result = plan(operation, note);
  expect([result.edits.length, result.leaves, result.overwrites]).toEqual([
    expected ? 1 : 0,
    expected ? 0 : 1,
    overwrites,
  ]);
  if (!expected) return;
  const after = apply(note, parseEdits(result.edits)[0]);
  expect(Object.fromEntries(after.tags)).toEqual(expected);
  expect(apply(after, invertEdit(result.edits[0], 'change')).tags).toEqual(note.tags);
});

test('notes that cannot be changed are left, and counted by their reason', () => {
  const [mine, theirs, hidden] = [
    newNote({ tags: { a: 'x'.repeat(255) } }),
    newNote({}, 'ben'),
    newNote({ status: 'hidden' }),
  ];
  const summary = (operation) => {
    const { edits, leaves, blocked } = plan(operation, mine, theirs, hidden);
    return [edits.length, leaves, [...blocked.keys()].join(' ')];
  };
  expect(summary({ kind: 'hide' })).toEqual([1, 2, expect.stringContaining('moderator')]);
  expect(summary({ kind: 'restore' })).toEqual([1, 2, '']);
  expect(summary({ kind: 'close', text: 'Done' })).toEqual([
    2,
    1,
    'Hidden notes cannot be edited.',
  ]);
  expect(summary({ kind: 'reopen', text: '' })).toEqual([0, 3, 'Hidden notes cannot be edited.']);
  expect(summary({ kind: 'listAdd', key: 'a', value: 'y' })).toEqual([
    1,
    2,
    expect.stringContaining('longer than 255'),
  ]);
});

test('any tags come back from their text as they were', () => {
  const text = fc
    .oneof(fc.string({ minLength: 1 }), fc.constantFrom('*', 'a\nb', 'a\tb', '"a"', 'a\u2028b'))
    .map(cleanText);
  fc.assert(
    fc.property(
      fc.uniqueArray(fc.tuple(text, fc.option(text)), { selector: ([key]) => key }),
      (lines) => {
        expect(parseTagText(formatTagText(lines))).toEqual(lines);
      },
    ),
    { seed: 7, numRuns: 500 },
  );
});

test('tag text names the line at fault, and leaves mixed values alone', () => {
  expect(parseTagText('a = 1\r\n\r\nb\t2=3')).toEqual([
    ['a', '1'],
    ['b', '2=3'],
  ]);
  expect(parseTagText('a=1\noops')).toBe('Line 2 is not key=value.');
  expect(parseTagText('a=1\na=2')).toContain('second value');
  expect(diffTagLines(parseTagText('a=*\nb=*\nc=1\nd=1'), parseTagText('a=*\nb=2\nc=1'))).toEqual([
    ['b', '2'],
    ['d', null],
  ]);
});

test('a mixed key cannot be renamed in text, which would drop its values', () => {
  expect(strayWildcard([['surfce', null]], [['surface', null]])).toContain('Rename');
  expect(strayWildcard([['surface', null]], [['surface', null]])).toBeNull();
});
