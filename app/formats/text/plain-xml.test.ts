import { Readable } from 'node:stream';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PlainXml } from './plain-xml';
import { parseXml } from './xml';

function recorder() {
  const [events, remarks] = [[], []];
  const handler = {
    open: (name, attributes, ...place) => events.push([name, Object.entries(attributes), ...place]),
    close: (depth) => events.push(depth),
    repair: (...remark) => remarks.push(remark),
    text: (text) => events.push(typeof events.at(-1) === 'string' ? events.pop() + text : text),
  };
  return { events, remarks, handler };
}

async function outcome(chunks, fastPath) {
  const { events, remarks, handler } = recorder();
  try {
    await Readable.from(parseXml(Readable.from(chunks), handler, { fastPath })).toArray();
    return { events, remarks };
  } catch (error) {
    // saxes notices text outside the root wherever a chunk happens to end.
    return error.message.replace(/\d+(?=: text data outside)/, '');
  }
}

const text = fc.string({
  unit: fc.constantFrom(..."aé长🪨 \n'>]=/\u0085", '\r\n', '&amp;', '&lt;', '&#10;', '&#x1FAA8;'),
  maxLength: 5,
});
const name = fc.constantFrom('note', 'nose', 'a', 'x:y');
const attributes = fc
  .dictionary(
    name,
    text.map((value) => value.replace(/\r?\n/g, '')),
    { maxKeys: 3 },
  )
  .map((all) =>
    Object.entries(all)
      .map(([key, value]) => ` ${key}="${value}"`)
      .join(''),
  );
const { content } = fc.letrec((tie) => ({
  content: fc
    .array(fc.oneof({ maxDepth: 3 }, text, tie('element'), tie('element')), { maxLength: 3 })
    .map((parts) => parts.join('')),
  element: fc
    .tuple(name, attributes, fc.option(tie('content')))
    .map(([tag, given, inside]) =>
      inside === null ? `<${tag}${given} />` : `<${tag}${given}>${inside}</${tag}>`,
    ),
}));
const oddity = fc.constantFrom(
  ...'<>&"\'/= \t\r\n\0\x0b\uFFFE',
  ...['', '<!-- <a> -->', '<![CDATA[<]]>', ']]>', '<?p?>', '</a>', '</r>', ' a="1"', " b='1'"],
  ...[' __proto__="1"', '&#0;', '&#xD800;', '&#1114112;', '&#X41;', '&nbsp;', '&#00000000065;'],
);
const prolog = fc.constantFrom('', '<?xml version="1.0"?>\n<!-- > -->', '<?xml version="1.1"?>');

test('gives what saxes alone gives, for any document in any chunks', async () => {
  const changes = fc.array(fc.tuple(fc.nat(), fc.nat(1), oddity), { maxLength: 2 });
  await fc.assert(
    fc.asyncProperty(
      prolog,
      content,
      changes,
      fc.integer({ min: 1, max: 60 }),
      async (start, body, edits, size) => {
        const characters = [...`<r>${body}</r>\n`];
        for (const [at, cut, added] of edits) characters.splice(at % characters.length, cut, added);
        const chunks = (start + characters.join('')).match(new RegExp(`.{1,${size}}`, 'gsu'));
        expect(await outcome(chunks, true)).toEqual(await outcome(chunks, false));
      },
    ),
    { seed: 6, numRuns: 2000 },
  );
});

test('does not give way on what the planet dump and JOSM write', () => {
  const { events, handler } = recorder();
  const plain = new PlainXml(handler, 1);
  expect(plain.write('\r\n<note id="1" ><tag k="a"/>&quot;&#13;é</note>\n<')).toBe(true);
  expect(events).toEqual([
    '\n',
    ['note', [['id', '1']], 2, 2],
    ['tag', [['k', 'a']], 3, 2],
    3,
    '"\ré',
    2,
  ]);
});
