import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { read } from '../../testing/files';
import { refusal } from '../testing/tables';

const tagsIn = async (text, options = {}) =>
  (await read(text, options)).notes.map(({ tags }) => Object.fromEntries(tags));

describe('a stray quote', () => {
  test.each(['\t', ',', ';'])('merges no rows or cells between %j', async (separator) => {
    const names = ['"Long Meadow', 'Pond', 'Pipe 12"', '"Wall', '"End'];
    const rows = names.map((name, row) => [name, `46.5${row}`, '14.25', row === 3 ? '3"' : 'x']);
    const text = [['place', 'lat', 'lon', 'size'], ...rows]
      .map((row) => row.join(separator))
      .join('\r\n');
    const { notes, report } = await read(text);
    expect(notes.map(({ tags }) => tags[0][1])).toEqual(names);
    expect(report.remarks.map(({ where }) => where)).toEqual(['line 2', 'line 5', 'line 6']);
  });

  test('is told from a value of several lines', async () => {
    expect(await tagsIn('lat\tlon\ta\n1.5\t2.5\t"One\n""Two"\n1.5\t3.5\t"a\tb"\n')).toEqual([
      { a: 'One\n"Two' },
      { a: 'a\tb' },
    ]);
    expect(await tagsIn('lat,lon,a\n1.5,2.5,"One\nred, green, blue"\n')).toHaveLength(1);
  });
});

describe('columns aligned with spaces', () => {
  test('may have spaces in a value, empty cells and a rule', async () => {
    const text = [
      'site name   depth     lat      lon  kind',
      '---------   -----  ------  -------  ----',
      'Old Gate      1.5  46.512   14.253  wood',
      'Stile              46.520   14.260  old iron',
      'Well           12  46.530   14.270',
      'Long Meadow   2.5  46.540   14.280  hay',
      '                3  46.550   14.290  x',
    ].join('\n');
    expect(await tagsIn(text)).toEqual([
      { 'site name': 'Old Gate', depth: '1.5', kind: 'wood' },
      { 'site name': 'Stile', kind: 'old iron' },
      { 'site name': 'Well', depth: '12' },
      { 'site name': 'Long Meadow', depth: '2.5', kind: 'hay' },
      { depth: '3', kind: 'x' },
    ]);
  });

  test('may be ragged', async () => {
    const text = 'n   lat lon\n  "a b"  46.512 14.253\nlonger 46.52    14.26\n';
    expect(await tagsIn(text)).toEqual([{ n: 'a b' }, { n: 'longer' }]);
  });

  test('are told from empty cells between single spaces', async () => {
    const text = 'a b lat lon\nlonger  46.512 14.253\n y 46.52 14.26\nx y 46.53 14.27\n';
    expect(await tagsIn(text)).toEqual([{ a: 'longer' }, { b: 'y' }, { a: 'x', b: 'y' }]);
  });
});

test('a few ideographs do not settle the code page by being repeated', async () => {
  const file = iconv.encode(`lat,lon,a\n1,2,${'猴篮钧洪'.repeat(4)}\n`, 'gbk');
  expect(await refusal(file)).toMatchObject({
    need: 'encoding',
    message: expect.stringContaining('gbk'),
  });
});
