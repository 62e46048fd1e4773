import type { OSM_REQUESTS } from '../../shared/osm/bridge';
import type { Feature, Host } from '../feature';

export function startOsm(_host: Host): Feature<typeof OSM_REQUESTS> {
  return { handlers: {} };
}
