import { isUtf8 } from 'node:buffer';
import { textIn, xmpTexts, type Metadata } from './exif';

/** What cameras write by themselves where a person's words belong. */
const BOILERPLATE = [
  /^(.* )?digital (still )?camera\W*$|^(sony dsc|samsung|default|picture|exif_jpeg\w*|user comments?)$/i,
  /^(dav|cof|sdr|hdr|mde|rhdr|ptr|nor|oznor|smart|rpt|fbt|edf|btf|bty|bmd)$/,
  /^(DCIM[\\/]|[{<[]|created with |lead technologies|processed with |oplus_)/i,
  // A list of settings, or binary data.
  /\w ?[:=] ?-?[\d.]+ ?[;,]\s*[\w-]+ ?[:=]/,
  /[^\P{Cc}\t\n\r]|^[^\p{L}]*$/u,
];

const bytesIn = (value: unknown): Buffer =>
  Buffer.from(value instanceof Uint8Array ? value : new Uint8Array());

const decode = (bytes: Buffer): string => bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');

const windowsText = (value: unknown): string => textIn(bytesIn(value).toString('utf16le'));

/** Its first eight bytes name the encoding, but not the order of its bytes. */
function userComment(value: unknown): string {
  if (typeof value === 'string') return textIn(value);
  const bytes = bytesIn(value);
  const [code, body] = [bytes.toString('latin1', 0, 8), bytes.subarray(8)];
  if (/^(ASCII|\0{8})/.test(code)) return textIn(decode(body));
  if (!code.startsWith('UNICODE')) return '';
  const units = body.subarray(0, body.length & ~1);
  // The high bytes of a text vary less than its low ones.
  const variety = (side: number): number => new Set(units.filter((_, at) => at % 2 === side)).size;
  return textIn((variety(0) < variety(1) ? units.swap16() : units).toString('utf16le'));
}

/** The title, description and comment that a person gave a photo, a line each. */
export function captionOf({ exif, xmp, iptc }: Metadata): string {
  const iptcText = (value: unknown): string => decode(Buffer.from(textIn(value), 'latin1'));
  const rivals = [
    [xmpTexts(xmp.title)[0], windowsText(exif.XPTitle), iptcText(iptc.ObjectName)],
    [xmpTexts(xmp.description)[0], textIn(exif.ImageDescription), iptcText(iptc.Caption)],
    [windowsText(exif.XPComment), userComment(exif.UserComment)],
  ];
  const isOwn = (text: string | undefined): boolean =>
    !!text && text !== textIn(exif.Model) && !BOILERPLATE.some((sign) => sign.test(text));
  return [...new Set(rivals.flatMap((texts) => texts.find(isOwn) ?? []))].join('\n');
}
