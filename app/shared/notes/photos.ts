import { getTag, withTag } from './tags';

/** Kinds that a browser shows and that cannot carry a script. */
export const PHOTO_TYPES = ['image/jpeg', 'image/png', 'image/webp', 'image/gif'] as const;
export type PhotoType = (typeof PHOTO_TYPES)[number];

export const MAX_PHOTO_BYTES = 50 * 1024 * 1024;
export const PHOTO_TOO_LARGE = `The picture is over ${MAX_PHOTO_BYTES / 2 ** 20} MiB. Save a smaller copy first.`;

/** The file's SHA-256 in hex, and its kind. Both follow from its bytes, so two people never disagree. */
export type Photo = readonly [hash: string, type: string];

/** Unique and sorted by hash. A note without photos has none of this. */
export type Photos = readonly Photo[];

export const isPhotoHash = (text: string): boolean => /^[0-9a-f]{64}$/.test(text);

export const isPhotoType = (text: string): text is PhotoType =>
  PHOTO_TYPES.some((type) => type === text);

export const photoTypeIn = (photos: Photos | undefined, hash: string): string | null =>
  photos ? getTag(photos, hash) : null;

/** Adds a photo, or removes it when `type` is null. */
export function withPhoto(
  photos: Photos | undefined,
  hash: string,
  type: string | null,
): Photos | undefined {
  const changed = withTag(photos ?? [], hash, type);
  return changed.length > 0 ? changed : undefined;
}
