import { createHash } from 'node:crypto';
import {
  MAX_PHOTO_BYTES,
  PHOTO_TOO_LARGE,
  type Photo,
  type PhotoType,
} from '../../shared/notes/photos';
import { FormatError } from '../error';

export { MAX_PHOTO_BYTES };

const SIGNATURES: readonly (readonly [start: RegExp, type: PhotoType])[] = [
  [/^ffd8ff/, 'image/jpeg'],
  [/^89504e470d0a1a0a/, 'image/png'],
  [/^52494646.{8}57454250/, 'image/webp'],
  [/^474946383[79]61/, 'image/gif'],
];

/** By the first twelve bytes, whatever a name or a sender says. */
export function photoTypeOf(bytes: Uint8Array): PhotoType | undefined {
  const hex = Buffer.from(bytes.subarray(0, 12)).toString('hex');
  return SIGNATURES.find(([signature]) => signature.test(hex))?.[1];
}

export const hashOf = (bytes: Uint8Array): string =>
  createHash('sha256').update(bytes).digest('hex');

export function identifyPhoto(bytes: Uint8Array): Photo {
  const type = photoTypeOf(bytes);
  if (!type)
    throw new FormatError('This is not a JPEG, PNG, WebP or GIF picture. Save it as a JPEG first.');
  if (bytes.length > MAX_PHOTO_BYTES) throw new FormatError(PHOTO_TOO_LARGE);
  return [hashOf(bytes), type];
}
