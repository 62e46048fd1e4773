import fc from 'fast-check';
import { expect, it } from 'vitest';
import { decodePolicy, parsePolicy } from './policy';

const file = (members) => JSON.stringify({ format: 1, ...members });
const source = (more) =>
  file({ maps: { sources: [{ name: 'A', url: 'https://t.test/a', ...more }] } });

it('reads every part, and leaves unlocked what does not say otherwise', () => {
  const policy = parsePolicy(`\uFEFF{
    "format": 1,
    "server": { "url": "HTTPS://Notes.test/", "locked": true },
    "maps": { "sources": [{ "name": "Aerial", "url": "https://t.test/{z}/{x}/{y}.jpg" }] },
    "openstreetmap": { "clientId": "abc", "locked": true },
    "defaultTags": { "tags": { "team": "north", "__proto__": "x" } },
    "updates": { "feed": "https://notes.test/latest.json?ring=2" }
  }\r\n`);
  const url = { kind: 'xyz', url: 'https://t.test/{z}/{x}/{y}.jpg' };
  expect(policy).toEqual({
    server: { url: 'https://notes.test', locked: true },
    maps: {
      sources: [{ name: 'Aerial', url, attribution: '', maxZoom: 19, shown: false }],
      locked: false,
    },
    openstreetmap: { clientId: 'abc', locked: true },
    defaultTags: {
      tags: [
        ['__proto__', 'x'],
        ['team', 'north'],
      ],
      locked: false,
    },
    updates: { feed: 'https://notes.test/latest.json?ring=2' },
  });
});

it.each([
  [' \n', 'empty'],
  ['{\n"format": 1,\n}', 'Line 3 is not valid JSON'],
  ['{\r\n"format": 1\r\n"server": {}}', 'Line 3 is not valid JSON'],
  ['{\n// ours\n"format": 1}', 'Line 2 is not valid JSON'],
  ['{"format": 1}\n}', 'Line 2 is not valid JSON'],
  ['{"format": 1', 'ends too soon'],
  ['{"format": 1, "maps": {"locked": true,\n"locked": false}}', 'Line 2: “locked” is given twice'],
  ['[]', 'The file must be an object'],
  ['{}', 'format must be 1'],
  ['{"format": 2, "more": true}', 'newer Cairn (format 2'],
  [file({ Server: {} }), 'The file has the unknown member “Server”'],
  [
    file({ server: { uri: 'https://a.test' } }),
    'server has the unknown member “uri”. It may have: url, locked.',
  ],
  [file({ server: { locked: true } }), 'server.url is missing'],
  [file({ server: { url: 'notes.test' } }), 'server.url must be an address'],
  [file({ maps: { locked: 'true' } }), 'maps.locked must be true or false'],
  [
    source({ url: 'https://t.test/{z}/{x}' }),
    'maps.sources[0].url cannot be used. A tile address needs',
  ],
  [source({ maxZoom: 99 }), 'maps.sources[0].maxZoom must be at most'],
  [source({ name: ' ' }), 'maps.sources[0].name is empty'],
  [source({ bounds: [5, 5, 1, 1] }), 'bounds must be [west'],
  [
    file({ defaultTags: { tags: { year: 2027 } } }),
    'defaultTags.tags needs the value of “year” in quotes',
  ],
  [file({ defaultTags: { tags: { a: '' } } }), 'value for “a” that is empty'],
  [file({ defaultTags: { locked: true } }), 'defaultTags.tags '],
  [file({ updates: { feed: 'file:///feed' } }), 'updates.feed must be an address'],
])('names the fault of %j', (text, words) => {
  expect(parsePolicy(text)).toContain(words);
});

it('never keeps a lock’s part without the lock when one character is lost', () => {
  const text = file({ maps: { locked: true } });
  fc.assert(
    fc.property(fc.nat(text.length - 1), (at) => {
      expect(parsePolicy(text.slice(0, at) + text.slice(at + 1))).toBeTypeOf('string');
    }),
    { seed: 1 },
  );
});

it('decodes what Windows editors write, but not a legacy code page', () => {
  const text = '{"é": 1}';
  for (const marked of [text, `\uFEFF${text}`]) {
    const wide = () => Buffer.from(marked, 'utf16le');
    for (const bytes of [Buffer.from(marked), wide(), wide().swap16()])
      expect(decodePolicy(bytes)).toBe(text);
  }
  expect(decodePolicy(Buffer.from(text, 'latin1'))).toBeNull();
});
