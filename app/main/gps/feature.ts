import type { GPS_REQUESTS } from '../../shared/gps/bridge';
import type { Feature, Host } from '../feature';

export function startGps(_host: Host): Feature<typeof GPS_REQUESTS> {
  return { handlers: {} };
}
