import { expect, test } from 'vitest';
import { read } from '../../testing/files';
import { spreadsheet } from '../../testing/gis';
import { zip } from '../../testing/zip';

const cell = (shown, attributes = 'office:value-type="string"', aside = '') =>
  `<table:table-cell ${attributes}>${aside}<text:p>${shown}</text:p></table:table-cell>`;
const typed = (type, attribute, value, shown) =>
  cell(shown, `office:value-type="${type}" office:${attribute}="${value}"`);
const number = (value, shown = value) => typed('float', 'value', value, shown);
const gap = (count) => `<table:table-cell table:number-columns-repeated="${count}"/>`;
const row = (cells, count = 1) =>
  `<table:table-row table:number-rows-repeated="${count}">${cells.join('')}${gap(1000)}</table:table-row>`;
const header = (...names) => row(names.map((name) => cell(name)));
const sheet = (name, rows, style = '') =>
  `<table:table table:name="${name}" table:style-name="${style}">${rows.join('')}${row([], 1_048_000)}</table:table>`;
const book = (...sheets) => zip(spreadsheet(sheets.join('')));
const PLACE = [number(46.512345, '46,51'), number(14.253)];

test.each([
  ['leading zeros', number(7, '007'), '007'],
  ['digits that are not shown', number(1.2345, '1.23'), '1.2345'],
  ['the noise of binary fractions', number('1.1000000000000001'), '1.1'],
  ['a truth value', typed('boolean', 'boolean-value', true, 'WAHR'), 'TRUE'],
  ['a date', typed('date', 'date-value', '2024-03-01', '01.03.24'), '2024-03-01'],
  ['a time', typed('time', 'time-value', 'PT10H20M00S', '10:20'), '10:20:00'],
  ['a share', typed('percentage', 'value', 0.07, '7 %'), '7%'],
  ['spaces', cell('a <text:s text:c="2"/><text:span>b</text:span>'), 'a   b'],
  [
    'a comment',
    cell('own', undefined, '<office:annotation><text:p>not</text:p></office:annotation>'),
    'own',
  ],
])('reads a cell with %s as it was typed', async (_name, xml, value) => {
  const { notes } = await read(book(sheet('A', [header('lat', 'lon', 'k'), row([...PLACE, xml])])));
  expect(notes).toMatchObject([{ lat: 465_123_450, lon: 142_530_000, tags: [['k', value]] }]);
});

test('counts repeated rows and columns, and leaves out a hidden sheet unless it is named', async () => {
  const gates = [
    row([], 2),
    header('lat', 'lon', 'a', 'b', 'c'),
    row([...PLACE, gap(2), cell('x')], 2),
    row([cell('here'), cell('there')]),
  ];
  const file = book(
    sheet('Old', [header('lat', 'lon'), row(PLACE)], 'hidden'),
    sheet('Gates', gates),
  );
  const { notes, report } = await read(file);
  expect(notes.map(({ tags }) => tags)).toEqual([[['c', 'x']], [['c', 'x']]]);
  expect(report.remarks).toMatchObject([{ where: 'row 6 of “Gates”' }]);
  expect(report.findings).toContain('The hidden sheet “Old” was left out.');
  expect((await read(file, { sheet: 'old' })).notes).toHaveLength(1);
});

test('refuses a row that is repeated beyond reason', async () => {
  await expect(read(book(sheet('A', [row(PLACE, 1e12)])))).rejects.toThrow('20 million cells');
});
