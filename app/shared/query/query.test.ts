import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { recordToEdit } from '../exchange/record';
import { fromDegrees } from '../notes/position';
import { toTags } from '../notes/tags';
import { cleanText } from '../notes/text';
import { apply, edit, newNote, NOTE_ID } from '../testing/notes';
import { compileQuery } from './compile';
import { completeQuery } from './complete';
import { searchableText } from './fold';
import { QueryError, tagTerm } from './syntax';

const day = (text) => new Date(`${text}T12:00`).getTime();
const imported = (description, tags, lat, lon, opened, events = [], status = 'open') =>
  apply(
    undefined,
    recordToEdit({
      id: NOTE_ID,
      status,
      description,
      ...fromDegrees(lat, lon),
      tags: toTags(Object.entries(tags)),
      opened,
      events,
    }),
  );
const said = (text, at, name) => ({ action: 'commented', text, at: day(at), name });

const clashing = apply(
  newNote({ description: 'Дом 東京タワー ΟΔΟΣ', tags: { k: 'a' }, lat: 0, lon: 0 }),
  edit(1, { set: [['tag:k', 'a', 'x']] }),
  'ben',
);
const notes = {
  cafe: imported(
    'Café on the  Straße\nis closed',
    { amenity: 'cafe', seats: '12', 'name:zh': '咖啡', 'a b': 'c"d', checked: '2026-02-01' },
    46.05,
    14.5,
    { name: 'Zoë', at: day('2026-01-01') },
    [said('Photo: https://pics.example/1.JPG', '2026-03-08')],
  ),
  bench: imported(
    'Bench gone',
    { amenity: 'bench', seats: '3', 'user:defined': '*' },
    46.052,
    14.5,
    { at: day('2026-01-02') },
    [
      said('one', '2026-01-03', 'Two Words'),
      said('two', '2026-01-04'),
      said('-5 degrees', '2026-01-05'),
    ],
    'closed',
  ),
  fiji: imported('Jetty', { seats: 'many', image: 'jetty' }, -17, -179.5, {
    at: day('2025-06-01'),
  }),
  clash: apply(clashing, edit(1, { set: [['tag:k', 'a', 'b']] })),
};
const context = {
  now: day('2026-03-10'),
  textOf: searchableText,
  desktop: { viewport: [14, 46, 15, 46.051], isUnsynced: (slot) => slot === 1 },
};
const find = (query) => {
  const { matches } = compileQuery(query, context);
  return Object.keys(notes)
    .filter((name, slot) => matches(notes[name], slot))
    .join(' ');
};

test.each([
  ['', 'cafe bench fiji clash'],
  ['CAFE strasse', 'cafe'],
  ['"the straße is"', 'cafe'],
  ['"closed cafe"', ''],
  ['дом タワー οδος', 'clash'],
  ['咖啡', 'cafe'],
  ['degrees', 'bench'],
  ['-5', 'bench'],
  ['https://pics.example/1', 'cafe'],
  ['amenity', ''],
  ['amenity=cafe', 'cafe'],
  ['amenity=Cafe', ''],
  ['amenity!=cafe', 'bench fiji clash'],
  ['amenity=*', 'cafe bench'],
  ['amenity!=*', 'fiji clash'],
  ['name:zh=咖啡', 'cafe'],
  ['user:defined="*"', 'bench'],
  ['"a b"="c\\"d"', 'cafe'],
  ['(amenity~^(CAFE|bar)$)', 'cafe'],
  ['seats~"^\\d$"', 'bench'],
  ['seats>5', 'cafe'],
  ['seats<=12', 'cafe bench'],
  ['checked>2026-01', 'cafe'],
  ['status:closed', 'bench'],
  ['user:zoe', 'cafe'],
  ['user:"two words" OR user:ben', 'bench clash'],
  ['created:>2026-01-01', 'bench'],
  ['created:>=2026-01-01', 'cafe bench'],
  ['created:2025', 'fiji'],
  ['updated:<7d', 'cafe'],
  ['updated:>1y', 'clash'],
  ['comments:>2', 'bench'],
  ['comments:0', 'fiji clash'],
  ['version:>1', 'bench clash'],
  ['is:conflict', 'clash'],
  ['is:unsynced', 'bench'],
  ['has:photo', 'cafe fiji'],
  ['bbox:14,46,14.5,46.05', 'cafe'],
  ['bbox:179,-20,-179,-10', 'fiji'],
  ['near:46.05,14.5,200m', 'cafe'],
  ['near:46.05,14.5,0.25km', 'cafe bench'],
  ['near:-17,179.9,100km', 'fiji'],
  ['in:view', 'cafe'],
  ['jetty OR amenity=* seats<5', 'bench fiji'],
  ['(jetty OR amenity=*) AND NOT seats<5', 'cafe fiji'],
  ['-(jetty OR amenity=*)', 'clash'],
  ['-amenity=cafe -"bench gone"', 'fiji clash'],
])('%s finds “%s”', (query, found) => {
  expect(find(query)).toBe(found);
});

describe('errors', () => {
  const errorOf = (query) => {
    try {
      return find(query);
    } catch (error) {
      return [query.slice(error.span.start, error.span.end), error.message];
    }
  };

  test.each([
    ['a "b c', '"b c', 'never closed'],
    ['a (b OR c', '(', 'never closed'],
    ['a) b', ')', 'closes nothing'],
    ['a OR', 'OR', 'after OR'],
    ['OR a', 'OR', 'before OR'],
    ['a k=', 'k=', 'Put a value'],
    ['k = v', '=', 'no space'],
    ['a status:done', 'status:done', 'status:open'],
    ['created:2026-02-30', 'created:2026-02-30', 'Give a date'],
    ['bbox:1,2,3', 'bbox:1,2,3', 'west,south,east,north'],
    ['near:95,0,1m', 'near:95,0,1m', 'latitude'],
    ['k>abc', 'k>abc', 'a number'],
    ['k~[a', 'k~[a', 'not a valid pattern'],
    ['k~(?=a)', 'k~(?=a)', 'look around'],
    ['k~(a|bc){900}', 'k~(a|bc){900}', 'too large'],
    ['('.repeat(60), '(', 'too deeply'],
  ])('%s marks %s', (query, marked, words) => {
    expect(errorOf(query)).toEqual([marked, expect.stringContaining(words)]);
  });

  test('any text is either a query or an error that points into it', () => {
    const pieces = fc.constantFrom(
      ...'a ( ) " \\ - = != ~ > * OR NOT AND status: near: 1 , [ é'.split(' '),
      ' ',
    );
    fc.assert(
      fc.property(fc.array(pieces), (parts) => {
        const query = parts.join('');
        try {
          find(query);
        } catch (error) {
          expect(error).toBeInstanceOf(QueryError);
          expect(query.slice(error.span.start, error.span.end)).not.toBe('');
        }
      }),
      { seed: 5, numRuns: 1000 },
    );
  });
});

test('a pattern that would backtrack for ever gives its answer', () => {
  const note = newNote({ tags: { k: `${'a'.repeat(250)}!` } });
  expect(compileQuery('k~^(a+)+$', context).matches(note, 0)).toBe(false);
});

test('any tag, quoted, finds itself and not its neighbour', () => {
  const text = fc
    .oneof(
      fc.string({ minLength: 1 }),
      fc.string({ unit: 'binary', minLength: 1 }),
      fc.constantFrom('OR', '*', 'is:', 'in:x', '-a', 'http://a', 'a\\'),
    )
    .map(cleanText);
  fc.assert(
    fc.property(text, text, (key, value) => {
      const { matches } = compileQuery(`(${tagTerm(key, value)})`, context);
      const withValue = (each) => ({ ...notes.fiji, tags: [[key, each]] });
      expect([matches(withValue(value), 0), matches(withValue(`${value}x`), 0)]).toEqual([
        true,
        false,
      ]);
    }),
    { seed: 6, numRuns: 1000 },
  );
});

test.each([
  ['a -su', ['surface=']],
  ['st', ['status:']],
  ['(status:c', ['status:closed']],
  ['surface!=', ['surface!="loose gravel"', 'surface!=*']],
  ['surface="loose g', ['surface="loose gravel"']],
  ['user:n', ['user:north-crew']],
  ['surface=x ', undefined],
])('%s completes to %j', (query, expected) => {
  const starting = (word) => (typed) => (word.startsWith(typed) ? [{ text: word }] : []);
  const vocabulary = {
    keys: starting('surface'),
    values: (_, typed) => starting('loose gravel')(typed),
    users: starting('north-crew'),
  };
  expect(completeQuery(query, query.length, vocabulary)?.words.map((word) => word.text)).toEqual(
    expected,
  );
});
