import type { ADMIN_COMMANDS } from '../../shared/admin/commands';
import type { Offers } from '../commands/offer';

export const ADMIN_OFFERS: Offers<typeof ADMIN_COMMANDS> = {};
