/** Cameras and phones write these; only a JPEG or a HEIC becomes a note. */
const PICTURE =
  /\.(jpe?g|jpe|jfif|png|webp|gif|bmp|tiff?|hei[cf]|hif|avif|jxl|dng|cr[23]|nef|arw|orf|rw2|raf)$/i;

export const isPictureName = (name: string): boolean => PICTURE.test(name);

export const isTrackName = (name: string): boolean => /\.gpx(\.gz|\.bz2)?$/i.test(name);

/** What systems and photo programs leave beside people's files. */
export const isClutter = (path: string): boolean =>
  /(^|\/)(\.[^./]|(__MACOSX|@eaDir)(\/|$)|(Thumbs\.db|desktop\.ini)$)/i.test(path);

/** Text that comes with photos or a table, and holds no notes. */
export const isCompanion = (path: string): boolean =>
  /(^|\/)(readme|licen[cs]e|metadata)[^/]*$|\.(jpe?g|heic)\.[^/]+$/i.test(path);

export const isJpeg = (start: Buffer): boolean => start.toString('hex', 0, 3) === 'ffd8ff';

export const AS_JPEG = 'Save it as a JPEG with its location kept, and import that.';

export const isHeic = (start: Buffer): boolean =>
  /^ftyp(he|mif1|msf1)/.test(start.toString('latin1', 4, 12));

/** Whether a note can be made of it. */
export const isShot = (start: Buffer): boolean => isJpeg(start) || isHeic(start);
