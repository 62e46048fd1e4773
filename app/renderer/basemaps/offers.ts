import type { MAP_COMMANDS } from '../../shared/maps/commands';
import { open, type Offers } from '../commands/offer';

export const MAP_OFFERS: Offers<typeof MAP_COMMANDS> = { maps: open('maps') };
