import type { ADMIN_REQUESTS } from '../../shared/admin/bridge';
import type { Feature, Host } from '../feature';

export function startAdmin(_host: Host): Feature<typeof ADMIN_REQUESTS> {
  return { handlers: {} };
}
