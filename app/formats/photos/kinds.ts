/** Cameras and phones write these; only a JPEG becomes a note. */
const PICTURE =
  /\.(jpe?g|jpe|jfif|png|webp|gif|bmp|tiff?|hei[cf]|hif|avif|jxl|dng|cr[23]|nef|arw|orf|rw2|raf)$/i;

export const isPictureName = (name: string): boolean => PICTURE.test(name);

export const isTrackName = (name: string): boolean => /\.gpx(\.gz|\.bz2)?$/i.test(name);

/** What systems and photo programs leave beside people's files. */
export const isClutter = (path: string): boolean =>
  /(^|\/)(\.[^./]|(__MACOSX|@eaDir)(\/|$)|(Thumbs\.db|desktop\.ini)$)/i.test(path);

export const isJpeg = (start: Buffer): boolean => start.toString('hex', 0, 3) === 'ffd8ff';

export const AS_JPEG = 'Save it as a JPEG with its location kept, and import that.';

export const FROM_HEIC = `${AS_JPEG} An iPhone takes JPEGs under Settings, Camera, Formats, Most Compatible.`;

/** The first bytes of HEIC and its kin, in hexadecimal. */
export const HEIC = /^0000.{4}66747970(6865|6d696631|6d736631)/;
