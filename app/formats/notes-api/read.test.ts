import { expect, test } from 'vitest';
import { feedItem, gpx, osmHtml, rss } from '../testing/documents';
import { read } from '../testing/files';

const at = (minute, second = 0) => Date.UTC(2026, 2, 4, 9, minute, second);
const OPENED = osmHtml('Created', '09:15', 'It&#39;s &lt;gone&gt;\n\nreally', 'Mira');
const COMMENTED = osmHtml('Updated', '09:16', '<p>One\n<br />two</p>\n\n<p>three</p>');
const CLOSED = osmHtml('Resolved', '09:17', '', 'Ben');
const THREAD = {
  source: 'osm:71',
  status: 'closed',
  description: "It's <gone>\n\nreally",
  events: [
    { action: 'commented', text: 'One\ntwo\n\nthree', name: undefined, at: at(16) },
    { action: 'closed', text: '', name: 'Ben', at: at(17) },
  ],
};

test('GPX gives the thread that is in its HTML', async () => {
  const { notes, report } = await read(
    gpx(`<wpt lat="1" lon="2"><desc><![CDATA[${OPENED + COMMENTED + CLOSED}]]></desc><extensions><id>71</id>
      <date_created>2026-03-04 09:15:30 UTC</date_created><status>closed</status></extensions></wpt>`),
  );
  expect(notes).toMatchObject([{ ...THREAD, tags: [], opened: { name: 'Mira', at: at(15, 30) } }]);
  expect(report.findings).toEqual([expect.stringContaining('only to the minute')]);
});

test('the feed’s items for one note give one note', async () => {
  const item = (html, index) =>
    feedItem(
      `https://www.openstreetmap.org/note/71#c${index}`,
      `<h2>Comment</h2>${html}<h2>Full note</h2><div>${OPENED + COMMENTED + CLOSED}</div>`,
    );
  const { notes, report } = await read(rss(...[CLOSED, COMMENTED, OPENED].map(item)));
  expect(notes).toMatchObject([THREAD]);
  expect(report.remarks).toEqual([]);
});

test('a thread in another language keeps its words, and says what it could not read', async () => {
  const html = osmHtml('Erstellt', '09:15', 'Weg') + osmHtml('Erledigt', '09:16', 'Ja');
  const { notes, report } = await read(rss(feedItem('osm.org/note/71', html)));
  expect(notes).toMatchObject([{ description: 'Weg', events: [{ text: 'Ja' }] }]);
  expect(report.remarks).toMatchObject([{ reason: expect.stringContaining('“erledigt”') }]);
});

test.each([
  ['http://www.openstreetmap.org', 'osm:71'],
  ['https://master.apis.dev.openstreetmap.org', 'notes-api:master.apis.dev.openstreetmap.org/71'],
  ['https://example.org/team', 'notes-api:example.org/team/71'],
])('note 71 of %s is %s', async (server, source) => {
  const note = `<note lat="1" lon="2"><id>71</id><url>${server}/api/0.6/notes/71</url></note>`;
  expect((await read(`<osm>${note}</osm>`)).notes).toMatchObject([{ source }]);
});

test('OsmAnd’s sections say what was done to a note', async () => {
  const note = (id, text) => `<note lat="1" lon="2" id="${id}"><comment text="${text}"/></note>`;
  const { notes, report } =
    await read(`<osmChange><create><node id="-1"/>${note(-1, 'New')}</create>
    <modify>${note(71, 'Seen')}</modify><delete>${note(71, 'Done')}</delete></osmChange>`);
  expect(notes).toMatchObject([
    { source: undefined, description: 'New', status: 'open' },
    { source: 'osm:71', status: 'closed', events: [{ text: 'Seen' }, { text: 'Done' }] },
  ]);
  expect(report.findings).toEqual([expect.stringContaining('1 map element')]);
});

test('map data without notes is named for what it is', async () => {
  await expect(read('<osm><note>Licence</note><node id="1"/></osm>')).rejects.toThrow(/map data/);
});
