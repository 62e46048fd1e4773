import type { MAP_REQUESTS } from '../../shared/maps/bridge';
import type { Feature, Host } from '../feature';

export function startMaps(_host: Host): Feature<typeof MAP_REQUESTS> {
  return { handlers: {} };
}
