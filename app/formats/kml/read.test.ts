import { expect, test } from 'vitest';
import { kml, placemark } from '../testing/documents';
import { read } from '../testing/files';

const data = (name, value) => `<Data name="${name}"><value>${value}</value></Data>`;

test('data, schema data and folders become tags, under any namespace prefix', async () => {
  const content = `<name>Well</name><TimeStamp><when>2026-03-04</when></TimeStamp><ExtendedData>${data('ref', '007')}
    <SchemaData><SimpleData name="depth">1.50</SimpleData></SchemaData></ExtendedData>`;
  const file = kml(
    `<Folder><name>A</name><Folder><name>B</name>${placemark(content, '\n 2, 1, 30\n')}</Folder></Folder>`,
  );
  const { notes } = await read(file);
  expect(notes).toMatchObject([
    { description: 'Well', lat: 1e7, lon: 2e7, opened: { at: Date.UTC(2026, 2, 4) } },
  ]);
  expect(Object.fromEntries(notes[0].tags)).toEqual({
    name: 'Well',
    ref: '007',
    depth: '1.50',
    folder: 'A/B',
    ele: '30',
  });
  expect((await read(file.replace(/<\/?/g, '$&k:'))).notes).toEqual(notes);
});

test.each([
  [
    '<![CDATA[<p>Caf&eacute;\n  <b>shut</b></p><script>x()</script>See <a href="p.jpg">this</a>]]>',
    'Café shut\nSee this\np.jpg',
  ],
  ['<table><tr><td>Depth</td><td>3</td></tr></table>One<br/>Two', 'Depth | 3\nOne\nTwo'],
  ['a &lt; b\nand &lt;c&gt;', 'a < b\nand <c>'],
  ['<![CDATA[h: 1,140.588<br>]]>', 'Name'],
  ['<![CDATA[Files<!-- desc_user:start -->Oak<!-- desc_user:end -->]]>', 'Oak\nFiles'],
  ['h: too high', 'h: too high'],
])('the description %j becomes plain text', async (html, description) => {
  const content = `<name>Name</name><description>${html}</description><ExtendedData>${data('h', '1140.58827')}</ExtendedData>`;
  expect((await read(kml(placemark(content)))).notes).toMatchObject([{ description }]);
});

test('only a lone point is a note, unless shapes are asked for', async () => {
  const point = '<Point><coordinates>2,1</coordinates></Point>';
  const line = '<LineString><coordinates>0,0 8,0</coordinates></LineString>';
  const track = '<gx:Track><gx:coord>4 0 9</gx:coord><gx:coord>6 0 9</gx:coord></gx:Track>';
  const parts = [point, point + line, track, ''];
  const file = kml(
    ...parts.map((part) => `<Placemark><MultiGeometry>${part}</MultiGeometry></Placemark>`),
  );
  expect((await read(file)).report).toMatchObject({
    notes: 1,
    shapes: 2,
    remarks: [{ where: 'line 5' }],
  });
  expect((await read(file, { shapes: true })).notes.map(({ lon }) => lon)).toEqual([2e7, 4e7, 5e7]);
});

test('decimal commas are not taken for separators', async () => {
  const { notes } = await read(kml(placemark('', '14,5,46,05'), placemark('', '14,5 46,05')));
  expect(notes).toMatchObject([0, 1].map(() => ({ lon: 145e6, lat: 4605e5 })));
});
