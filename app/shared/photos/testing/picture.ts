import { makePhoto } from '../../../../e2e/support/pictures';
import { identifyPhoto } from '../../../formats/photos/identify';
import { photoField } from '../../notes/fields';

/** A new picture, with the field edits that add it to a note and remove it. */
export function picture(size = 200) {
  const bytes = makePhoto(size);
  const photo = identifyPhoto(bytes);
  const [hash, type] = photo;
  const field = photoField(hash);
  return { bytes, photo, hash, adding: [field, null, type], removing: [field, type, null] };
}
