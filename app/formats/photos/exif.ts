import { htmlToText } from '../text/html';

export type Block = Readonly<Partial<Record<string, unknown>>>;

/** What a JPEG says of itself, as the library gives it. Anything may be missing or of any type. */
export interface Metadata {
  readonly gps: Block;
  readonly exif: Block;
  /** Properties of all namespaces, without their prefixes. */
  readonly xmp: Block;
  readonly iptc: Block;
}

const RAW = { mergeOutput: false, reviveValues: false, translateValues: false, sanitize: false };
const NO_TIFF = { ...RAW, tiff: false };
const EXIF_POINTER = 0x8769;
const GPS_POINTER = 0x8825;

const gpsTags = (...pick: number[]): object => ({
  ifd0: { pick: [GPS_POINTER] },
  exif: false,
  gps: { pick },
});
const exifTags = (own: number[], pick: number[]): object => ({
  ifd0: { pick: [...own, EXIF_POINTER] },
  exif: { pick },
  gps: false,
});

/**
 * One malformed tag makes the library drop all that it was asked for, and real files have them.
 * So only the tags that are needed are asked for, and the position and the time each on their own.
 */
const QUERIES = [
  // Latitude, longitude, their hemispheres and the status.
  gpsTags(0x01, 0x02, 0x03, 0x04, 0x09),
  // Height, time, direction, datum, date and error.
  gpsTags(0x05, 0x06, 0x07, 0x10, 0x11, 0x12, 0x1d, 0x1f),
  // When it was taken and stored, with offsets and the fraction of a second.
  exifTags([], [0x9003, 0x9004, 0x9010, 0x9011, 0x9291]),
  // Description, make, model, artist, Windows' title and comment; the user's comment, serial number.
  exifTags([0x010e, 0x010f, 0x0110, 0x013b, 0x9c9b, 0x9c9c], [0x9286, 0xa431]),
];

export async function readMetadata(head: Buffer): Promise<Metadata> {
  const { parse } = (await import('exifr')).default;
  const ask = async (options: object): Promise<Partial<Record<string, Block>>> =>
    ((await parse(head, options).catch(() => undefined)) as Record<string, Block> | undefined) ??
    {};
  const [gps, exif] = [{}, {}];
  for (const query of QUERIES) {
    const found = await ask({ ...RAW, ...query, userComment: true });
    Object.assign(gps, found.gps);
    Object.assign(exif, found.ifd0, found.exif);
  }
  const xmp = head.includes('http://ns.adobe.com/xap/')
    ? await ask({ ...NO_TIFF, xmp: true, mergeOutput: true })
    : {};
  const { iptc = {} } = head.includes('Photoshop 3.0') ? await ask({ ...NO_TIFF, iptc: true }) : {};
  return { gps, exif, xmp, iptc };
}

export const textIn = (value: unknown): string =>
  typeof value === 'string' ? (value.split('\0', 1)[0] ?? '').trim() : '';

/** XMP wraps a text in languages and lists, and the library leaves its entities as they are. */
export function xmpTexts(value: unknown): string[] {
  if (Array.isArray(value)) return value.flatMap(xmpTexts);
  if (typeof value === 'number') return [String(value)];
  if (typeof value === 'string') return [htmlToText(value)];
  return typeof value === 'object' && value && 'value' in value ? xmpTexts(value.value) : [];
}

/** A JPEG ends in a marker that its compressed data cannot contain. Its thumbnail has one too. */
export function isCutShort(jpeg: Buffer): boolean {
  let at = 2;
  while (at + 4 <= jpeg.length && jpeg[at] === 0xff && jpeg[at + 1] !== 0xda) {
    if (jpeg[at + 1] === 0xd9) return false;
    at += jpeg[at + 1] === 0xff ? 1 : 2 + jpeg.readUInt16BE(at + 2);
  }
  return !jpeg.includes('ffd9', at, 'hex');
}
