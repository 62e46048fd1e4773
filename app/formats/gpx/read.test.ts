import { expect, test } from 'vitest';
import { gpx } from '../testing/documents';
import { osn, osnNote, read, write } from '../testing/files';

test('a waypoint’s fields and extensions become tags', async () => {
  const { notes, report } = await read(
    gpx(`<wpt lat="1" lon="2"><ele>3.50</ele><time>2026-03-04T09:15:00Z</time><name>007</name>
      <cmt>Bent</cmt><desc>Bent</desc><link href="a.jpg"/><link href="b.wav"/><sym/>
      <extensions><g:Extension><g:City>Bled</g:City><g:name>Other</g:name></g:Extension></extensions></wpt>`),
  );
  expect(notes).toMatchObject([
    { description: 'Bent', opened: { at: Date.UTC(2026, 2, 4, 9, 15) } },
  ]);
  expect(Object.fromEntries(notes[0].tags)).toEqual({
    ele: '3.50',
    name: '007',
    link: 'a.jpg;b.wav',
    City: 'Bled',
    'g:name': 'Other',
  });
  expect(report.remarks).toEqual([]);
});

test('routes and tracks are counted, and become notes only when asked', async () => {
  const file = gpx(
    '<rte><name>Walk</name><rtept lat="0" lon="2"><name>Start</name></rtept><rtept lat="0" lon="4"/></rte>',
    '<trk><trkseg><trkpt lat="9" lon="9"/></trkseg><trkseg><trkpt lat="0" lon="6"/><trkpt lat="0" lon="8"/></trkseg></trk>',
  );
  expect((await read(file)).report).toMatchObject({ notes: 0, shapes: 2 });
  expect((await read(file, { shapes: true })).notes).toMatchObject([
    { description: 'Walk', lon: 3e7 },
    { lon: 7e7 },
  ]);
});

test('an export has short, distinct names, and is known again after a handheld has saved it', async () => {
  const text = 'The bench by the old mill\nis gone';
  const { notes } = await read(osn(osnNote(text, 1), osnNote(text, 2)));
  const exported = await write('gpx', notes);
  const names = exported.match(/(?<=<name>)[^<]+/g);
  expect(names.map((name) => name.length)).toEqual([30, 30]);
  expect(names[0]).not.toBe(names[1]);
  const saved = exported.replace(/<extensions>.*?<\/extensions>/g, '').replace(names[1], 'Mill');
  expect((await read(saved)).notes).toMatchObject([
    { id: notes[0].id, description: text, tags: [] },
    { id: notes[1].id, tags: [['name', 'Mill']] },
  ]);
});
