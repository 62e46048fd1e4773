import { expect, test } from 'vitest';
import { kml, placemark } from '../testing/documents';
import { read } from '../testing/files';

const row = (...cells) => `<tr>${cells.map((cell) => `<td>${cell}</td>`).join('')}</tr>`;
const table = (...rows) => `<table border="1">${rows.join('\n')}</table>`;
const FIELDS = [row('material', 'wood'), row('<b>width:</b>', '3.2'), row('owner', '&lt;Null&gt;')];

async function noteWith(html) {
  const content = `<name>Gate</name><description><![CDATA[${html}]]></description>`;
  const [note] = (await read(kml(placemark(content)))).notes;
  return { ...note, tags: Object.fromEntries(note.tags) };
}

test.each([
  ['ArcGIS', table(row('Gate'), row(table(...FIELDS))), 'Gate'],
  ['column titles', table('<tr><th>Field Name</th><th>Field Value</th></tr>', ...FIELDS), 'Gate'],
  ['names above', table('<tr><th>material</th><th>width</th></tr>', row('wood', '3.2')), 'Gate'],
  ['other words', `Hinge bent${table(...FIELDS)}`, 'Hinge bent'],
])('a table of attributes gives tags: %s', async (_name, html, description) => {
  const note = await noteWith(html);
  expect(note.tags).toEqual({ name: 'Gate', material: 'wood', width: '3.2' });
  expect(note.description).toBe(description);
});

test('any other table stays text', async () => {
  const note = await noteWith(table(row('2024', '3'), row('2025', '5')));
  expect([note.description, note.tags]).toEqual(['2024 | 3\n2025 | 5', { name: 'Gate' }]);
});

test('the note has the id that it had with the table as its text', async () => {
  const asText = await noteWith('material | wood\nwidth | 3.2');
  expect((await noteWith(table(FIELDS[0], row('width', '3.2')))).id).toBe(asText.id);
});
