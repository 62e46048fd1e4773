import type { PHOTO_COMMANDS } from '../../shared/photos/commands';
import type { Offers } from '../commands/offer';

export const PHOTO_OFFERS: Offers<typeof PHOTO_COMMANDS> = {};
