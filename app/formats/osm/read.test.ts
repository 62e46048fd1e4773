import { expect, test } from 'vitest';
import { collection, point, read } from '../testing/files';

const tag = (k, v) => `<tag k="${k}" v="${v}"/>`;
const node = (id, lon, inside = '', more = '') =>
  `<node id="${id}" lat="1" lon="${lon}" ${more}>${inside}</node>`;
const BENCH = tag('amenity', 'bench') + tag('name', 'Rest');

const XML = `<osm><note>Licence</note>
  ${node(5, 2, BENCH, 'user="Mira" uid="7" timestamp="2026-03-04T10:00:00Z"')}
  <way id="5"><nd ref="6"/><nd ref="7"/>${tag('barrier', 'fence')}</way>
  ${node(6, 4)}${node(7, 8, tag('created_by', 'JOSM'))}${node(8, 9, BENCH, 'action="delete"')}
  <remark>runtime error: timed out</remark></osm>`;
const JSON_TEXT = JSON.stringify({
  elements: [
    {
      type: 'node',
      id: 5,
      lat: 1,
      lon: 2,
      user: 'Mira',
      uid: 7,
      timestamp: '2026-03-04T10:00:00Z',
      tags: { amenity: 'bench', name: 'Rest' },
    },
    { type: 'way', id: 5, nodes: [6, 7], tags: { barrier: 'fence' } },
    { type: 'node', id: 6, lat: 1, lon: 4 },
    { type: 'node', id: 7, lat: 1, lon: 8 },
  ],
  remark: 'runtime error: timed out',
});

test.each([XML, JSON_TEXT])('tagged nodes are notes, and ways are shapes (%#)', async (file) => {
  const { notes, report } = await read(file);
  expect(notes).toMatchObject([
    {
      id: (await read(collection([point({ '@id': 'node/5' })]))).notes[0].id,
      description: 'Rest',
      opened: { name: 'Mira', uid: 7, at: Date.UTC(2026, 2, 4, 10) },
      tags: [
        ['amenity', 'bench'],
        ['id', 'node/5'],
        ['name', 'Rest'],
      ],
    },
  ]);
  expect(report.shapes).toBe(1);
  expect(report.findings.join()).toMatch(/timed out.*2 elements without tags/);
  expect((await read(file, { shapes: true })).notes[1]).toMatchObject({ lat: 1e7, lon: 6e7 });
});

test('of changes, each node’s last state counts', async () => {
  const { notes, report } = await read(`<osmChange>
    <create>${node(-1, 2, BENCH)}${node(-2, 3, BENCH)}${node(9, 4, BENCH)}</create>
    <modify>${node(-1, 5, BENCH)}</modify><delete>${node(9, 4, BENCH)}</delete></osmChange>`);
  expect(notes.map(({ lon, source }) => [lon, source])).toEqual([
    [5e7, undefined],
    [3e7, undefined],
  ]);
  expect(report.findings).toContain('Left out 1 deleted element.');
});

test('a file with notes gives only those, however late they come', async () => {
  const edits = node(-1, 2, BENCH).repeat(1000);
  const note = '<note lat="1" lon="2" id="-1"><comment text="a"/></note>';
  const { notes } = await read(`<osmChange><create>${edits}${note}</create></osmChange>`);
  expect(notes).toMatchObject([{ description: 'a' }]);
});

test('a file without tags is refused', async () => {
  await expect(read(`<osm>${node(1, 2)}</osm>`)).rejects.toThrow('no tags');
});
