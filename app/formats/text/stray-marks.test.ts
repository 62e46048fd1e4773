import { expect, test } from 'vitest';
import { gpx } from '../testing/documents';
import { read } from '../testing/files';
import { StrayMarks } from './stray-marks';

test('a bare & or < is text, and is reported', async () => {
  const { notes, report } = await read(
    gpx(
      '<wpt lat="1" lon="2"><name>Bed & Breakfast</name><link href="x?a=1&b=2"/></wpt>',
      '<wpt lat="1" lon="3"><desc>R&D; gap < 2 m &amp; <3 m</desc></wpt>',
    ).replace('<gpx', '<gpx creator="A & B"'),
  );
  expect(notes.map(({ description }) => description)).toEqual([
    'Bed & Breakfast',
    'R&D; gap < 2 m & <3 m',
  ]);
  expect(notes[0].tags).toContainEqual(['link', 'x?a=1&b=2']);
  expect(report.remarks.map(({ where }) => where)).toEqual(['line 1', 'line 2', 'line 3']);
});

test('sound XML passes unchanged, wherever the chunks end', () => {
  const sound = '<a>&amp;&#x41;<![CDATA[& < ]]]><!-- & --><?p & ?></a>';
  for (let size = 1; size < 20; size++) {
    let xml = '';
    const marks = new StrayMarks(
      (part) => (xml += part),
      () => undefined,
    );
    for (const chunk of `${sound}&x <1<a@b>${sound}`.match(new RegExp(`.{1,${size}}`, 'g')))
      marks.write(chunk);
    marks.end();
    expect(xml).toBe(`${sound}&amp;x &lt;1&lt;a@b>${sound}`);
  }
});
