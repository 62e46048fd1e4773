/** A text, raw bytes, or fractions: a number, or a pair of its top and bottom. */
type Value = string | Buffer | readonly (number | readonly [number, number])[];
type Block = Record<number, Value>;

interface Parts {
  ifd0?: Block;
  exif?: Block;
  gps?: Block;
  xmp?: string;
  bigEndian?: boolean;
}

/** One grey pixel, without the marker that starts a JPEG. */
const PIXEL = Buffer.from(
  `ffdb004300${'01'.repeat(64)}ffc0000b080001000101011100ffc400140001${'00'.repeat(16)}ffc400141001${'00'.repeat(16)}ffda0008010100003f003fffd9`,
  'hex',
);

function tiff({ ifd0 = {}, exif = {}, gps = {}, bigEndian = false }: Parts) {
  const bytes = Buffer.alloc(4096);
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const short = (at: number, value: number) => view.setUint16(at, value, !bigEndian);
  const long = (at: number, value: number) => view.setUint32(at, value, !bigEndian);
  let end = 8;
  function block(tags: Record<number, Value | number>) {
    const [start, entries] = [end, Object.entries(tags)];
    short(start, entries.length);
    end += 6 + entries.length * 12;
    entries.forEach(([tag, value], index) => {
      const at = start + 2 + index * 12;
      const head = (type: number, count: number, offset: number) => {
        short(at, Number(tag));
        short(at + 2, type);
        long(at + 4, count);
        long(at + 8, offset);
      };
      if (typeof value === 'number') return head(4, 1, value);
      if (typeof value === 'string' || Buffer.isBuffer(value)) {
        const data = typeof value === 'string' ? Buffer.from(`${value}\0`) : value;
        head(typeof value === 'string' ? 2 : 7, data.length, data.length > 4 ? end : 0);
        if (data.length > 4) end += data.copy(bytes, end);
        else data.copy(bytes, at + 8);
        return;
      }
      head(5, value.length, end);
      for (const part of value) {
        const [top, bottom] = typeof part === 'number' ? [Math.round(part * 1e4), 1e4] : part;
        long(end, top);
        long(end + 4, bottom);
        end += 8;
      }
    });
    return start;
  }
  bytes.write(bigEndian ? 'MM' : 'II');
  short(2, 42);
  long(4, block({ ...ifd0, 0x8769: block(exif), 0x8825: block(gps) }));
  return bytes.subarray(0, end);
}

function segment(header: string, content: Buffer) {
  const length = header.length + content.length + 2;
  return Buffer.concat([
    Buffer.of(0xff, 0xe1, length >> 8, length & 0xff),
    Buffer.from(header),
    content,
  ]);
}

export function jpeg(parts: Parts = {}) {
  const xmp = `<x:xmpmeta><rdf:RDF><rdf:Description ${parts.xmp ?? ''}</rdf:Description></rdf:RDF></x:xmpmeta>`;
  return Buffer.concat([
    Buffer.of(0xff, 0xd8),
    segment('Exif\0\0', tiff(parts)),
    ...(parts.xmp ? [segment('http://ns.adobe.com/xap/1.0/\0', Buffer.from(xmp))] : []),
    PIXEL,
  ]);
}

export const gpsAt = (lat: number, lon: number) => ({
  1: lat < 0 ? 'S' : 'N',
  2: [Math.abs(lat), 0, 0],
  3: lon < 0 ? 'W' : 'E',
  4: [Math.abs(lon), 0, 0],
});

/** All clock times are on 4 March 2026. */
export const takenAt = (clock: string) => ({ 0x9003: `2026:03:04 ${clock}` });

type Point = readonly [utc: string, lat: number, lon: number];

export function trackOf(...segments: (readonly Point[])[]) {
  const point = ([utc, lat, lon]: Point) =>
    `<trkpt lat="${lat}" lon="${lon}"><time>2026-03-04T${utc}Z</time></trkpt>`;
  return `<gpx><trk>${segments.map((one) => `<trkseg>${one.map(point).join('')}</trkseg>`).join('')}</trk></gpx>`;
}
