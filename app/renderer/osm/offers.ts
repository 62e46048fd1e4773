import type { OSM_COMMANDS } from '../../shared/osm/commands';
import type { Offers } from '../commands/offer';

export const OSM_OFFERS: Offers<typeof OSM_COMMANDS> = {};
