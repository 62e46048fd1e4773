import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FormatError } from '../../error';
import { read } from '../../testing/files';
import { number, refusal, row, text, workbook } from '../testing/tables';

const HEADER = row(text('lat'), text('lon'), text('v'));
const sheet = (cell, lat = 1) => HEADER + row(number(lat), number(2), cell);
const parts = {
  strings: ['<r><t>Old </t></r><r><t>well_x000D_\n_x005F_x0041_</t></r><rPh><t>ruby</t></rPh>'],
  formats: ['000', 'dd/mm/yyyy', 'm/d/yy h:mm', '0.00', '0%', 'h:mm', '00000\\-0000'],
};

test.each([
  ['<c t="s"><v>0</v></c>', 'Old well\r\n_x0041_'],
  ['<c t="str"><f>A1&amp;"x"</f><v>1x</v></c>', '1x'],
  ['<c t="b"><v>1</v></c>', 'TRUE'],
  ['<c t="e"><v>#N/A</v></c>', '#N/A'],
  [number('0.30000000000000004'), '0.3'],
  [number('1.5E-7'), '0.00000015'],
  [number(7, 1), '007'],
  [number(46085, 2), '2026-03-04'],
  [number(46085.5, 3), '2026-03-04 12:00:00'],
  [number(1.5, 4), '1.50'],
  [number(1.567, 4), '1.567'],
  [number(0.07, 5), '7%'],
  [number(0.75, 6), '18:00:00'],
  [number(12345678, 7), '01234-5678'],
])('reads %s as %j', async (cell, value) => {
  const { notes } = await read(await workbook({ A: sheet(cell) }, parts));
  expect(notes[0].tags).toEqual([['v', value]]);
});

test('reads the 1904 epoch, and names with a namespace prefix', async () => {
  const bytes = await workbook(
    { A: sheet(number(44623, 2)) },
    { ...parts, is1904: true, prefix: 'x:' },
  );
  expect((await read(bytes)).notes[0].tags).toEqual([['v', '2026-03-04']]);
});

test('reads every shown sheet with positions, or the one that is named', async () => {
  const bytes = await workbook({
    'Read me': row(text('Our wells')),
    North: sheet(text('a'), 1),
    '.Old': sheet(text('b'), 2),
    South: sheet(text('c'), 3) + row(text('Total')),
  });
  const { notes, report } = await read(bytes);
  expect(notes.map(({ lat }) => lat)).toEqual([1e7, 3e7]);
  expect(report.findings.join()).toMatch(/hidden sheet “.Old”.*“Read me” has no positions/);
  expect(report.remarks).toMatchObject([{ where: 'row 3 of “South”' }]);
  expect((await read(bytes, { sheet: '.Old' })).notes).toMatchObject([{ lat: 2e7 }]);
  expect((await refusal(bytes, { sheet: 'East' })).message).toContain('“North”');
});

test('a damaged sheet gives valid notes or a message', async () => {
  const xml = sheet(`<c r="C2" t="s"><v>0</v></c>${number(46085, 2)}${number(7, 1)}`);
  const added = fc.constantFrom('', '9e99', '-', 'ZZZZ', '<c/>', '<row r="1">', '"');
  await fc.assert(
    fc.asyncProperty(fc.nat(xml.length), fc.nat(2), added, async (at, cut, piece) => {
      const bytes = await workbook({ A: xml.slice(0, at) + piece + xml.slice(at + cut) }, parts);
      await read(bytes).catch((error) => expect(error).toBeInstanceOf(FormatError));
    }),
    { seed: 6, numRuns: 80 },
  );
}, 60_000);
