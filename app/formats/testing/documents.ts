import { gzipSync } from 'node:zlib';
import { collection, osn, osnNote, point } from './files';
import { zip } from './zip';

/** An .osn with the notes One and Two, each in a bzip2 stream of its own. */
export const BZIP2_STREAMS = [
  'QlpoOTFBWSZTWamqr+UAAAxdgAAQUAKwBwAArifMACAASGpqaNptSaeow1BogA0ANGEP0Ki0i/GLiklYEKciKTULfR9xXTWRIcTKGLNCgemieaFGL6jgqRNmTYUvi7kinChIVNVX8oA=',
  'QlpoOTFBWSZTWchBpT0AAAzbgAAQUAKcBwQALifMgCAASGimh6aZI9QZqBqANAADSwmNhVXJo084JCwzmaPgXmlQnOW79XKhpgUsZiixcApS4sGYtXD7IiSVXSpBH8XckU4UJDIQaU9A',
].map((stream) => Buffer.from(stream, 'base64'));

export const gpx = (...parts: string[]) => `<gpx version="1.1">\n${parts.join('\n')}\n</gpx>`;

export const kml = (...parts: string[]) =>
  `<kml><Document>\n${parts.join('\n')}\n</Document></kml>`;

export const placemark = (content = '', coordinates = '2,1') =>
  `<Placemark>${content}<Point><coordinates>${coordinates}</coordinates></Point></Placemark>`;

export const rss = (...items: string[]) => `<rss><channel>${items.join('\n')}</channel></rss>`;

export const feedItem = (link: string, html: string) =>
  `<item><link>${link}</link><description><![CDATA[${html}]]></description><georss:point>1 2</georss:point></item>`;

/** An event as openstreetmap.org shows it. */
export const osmHtml = (verb: string, clock: string, text: string, user = '') =>
  `<div class="note-comment">
    <div class="note-comment-description">${verb} <span title=" 4 March 2026 at ${clock}">2 days ago</span>${user && ` by <a href="x">${user}</a>`}</div>
    <div class="note-comment-text">${text}</div>
  </div>`;

const TRACK = '<trk><trkseg><trkpt lat="1" lon="2"/><trkpt lat="1" lon="4"/></trkseg></trk>';
const RING = '<LinearRing><coordinates>0,0 4,0 4,4 0,0</coordinates></LinearRing>';
const KML = kml(
  `<Folder><name>Día</name>${placemark('<description>&lt;b&gt;A&lt;/b&gt;</description><ExtendedData><Data name="a"><value>1</value></Data></ExtendedData>')}</Folder>`,
  `<Placemark><Polygon><outerBoundaryIs>${RING}</outerBoundaryIs></Polygon></Placemark>`,
);
const AREA = {
  type: 'Polygon',
  coordinates: [
    [
      [0, 0],
      [4, 0],
      [4, 4],
    ],
  ],
};

/** A small file of each kind that Cairn reads but does not write. */
export const FOREIGN_FILES = {
  gzip: gzipSync(osn(osnNote('a'))),
  bzip2: Buffer.concat(BZIP2_STREAMS),
  osc: '<osmChange><create><note lat="1" lon="2" id="-1"><comment text="a"/></note></create></osmChange>',
  rss: rss(feedItem('osm.org/note/7', osmHtml('Created', '09:15', 'a', 'Mira'))),
  gpx: gpx(
    '<wpt lat="1" lon="2"><name>a</name><extensions><x:y z="1">b</x:y></extensions></wpt>',
    TRACK,
  ),
  kml: KML,
  kmz: zip({ 'doc.kml': KML }),
  lines: `\x1e${JSON.stringify(point({ a: 1 }))}\n\x1e${JSON.stringify(AREA)}\n`,
  osm: '<osm><node id="1" lat="1" lon="2"><tag k="a" v="b"/></node><way id="1"><nd ref="1"/><tag k="a" v="b"/></way></osm>',
  overpass: '{"elements":[{"type":"node","id":1,"lat":1,"lon":2,"tags":{"a":"b"}}]}',
  esri: '{"features":[{"attributes":{"a":1},"geometry":{"x":2,"y":1}},{"geometry":{"rings":[[[0,0],[0,4],[4,4]]]}}]}',
  json: '{"list":[{"lat":1,"lon":2,"a":{"b":[1]}},{"lat":3,"lon":4}]}',
  umap: `{"type":"umap","layers":[${collection([point({ name: 'a' }), AREA])}]}`,
};
