import type { PHOTO_REQUESTS } from '../../shared/photos/bridge';
import type { Feature, Host } from '../feature';

export function startPhotos(_host: Host): Feature<typeof PHOTO_REQUESTS> {
  return { handlers: {} };
}
