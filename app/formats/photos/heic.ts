import { encode } from 'jpeg-js';
import { HeifImage } from './libheif';

const QUALITY = 85;
const START = Buffer.of(0xff, 0xd8);
const [APP1, APP2] = [0xe1, 0xe2];
const MAX_SEGMENT = 0xffff;
const ORIENTATION = 0x0112;

/** Nothing if the content is empty or too long for a segment. */
function segment(marker: number, header: string, content: Buffer | undefined): Buffer[] {
  const length = 2 + header.length + (content?.length ?? 0);
  if (!content?.length || length > MAX_SEGMENT) return [];
  return [Buffer.of(0xff, marker, length >> 8, length & 0xff), Buffer.from(header), content];
}

/** In HEIC it follows a prefix, whose length the first four bytes give. */
function exifOf(image: HeifImage): Buffer | undefined {
  const [block] = image.metadata('Exif');
  return block && block.length > 12 ? block.subarray(4 + block.readUInt32BE(0)) : undefined;
}

/** The decoder has turned the picture already, so a viewer must not turn it again. */
function upright(exif: Buffer | undefined): Buffer | undefined {
  if (!exif || exif.length < 10) return undefined;
  const view = new DataView(exif.buffer, exif.byteOffset, exif.length);
  const isLittle = exif[0] === 0x49;
  const start = view.getUint32(4, isLittle);
  const count = start + 2 <= exif.length ? view.getUint16(start, isLittle) : 0;
  const end = Math.min(start + 2 + count * 12, exif.length);
  for (let at = start + 2; at + 12 <= end; at += 12)
    if (view.getUint16(at, isLittle) === ORIENTATION) view.setUint16(at + 8, 1, isLittle);
  return exif;
}

function headOf(image: HeifImage): Buffer {
  const xmp = image.metadata('mime').find((block) => block.includes('rdf:RDF'));
  return Buffer.concat([
    START,
    ...segment(APP1, 'Exif\0\0', upright(exifOf(image))),
    ...segment(APP1, 'http://ns.adobe.com/xap/1.0/\0', xmp),
    ...segment(APP2, 'ICC_PROFILE\0\x01\x01', image.colourProfile()),
  ]);
}

/** What the picture says of itself, in a form that `readMetadata` takes. No pixel is decoded. */
export const heicMetadata = (file: Uint8Array): Buffer =>
  HeifImage.use(file, (image) => {
    const [exif, head] = [exifOf(image), headOf(image)];
    // The reader of Exif looks a little beyond the last segment.
    return exif && !head.includes('Exif\0\0') ? exif : Buffer.concat([head, Buffer.alloc(16)]);
  });

/** At full size, with its Exif, XMP and colour profile. Every computer gets the same bytes. */
export function heicToJpeg(file: Uint8Array): Buffer {
  const [head, pixels] = HeifImage.use(file, (image) => [headOf(image), image.decode()] as const);
  return Buffer.concat([head, encode(pixels, QUALITY).data.subarray(START.length)]);
}
