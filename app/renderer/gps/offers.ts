import type { GPS_COMMANDS } from '../../shared/gps/commands';
import type { Offers } from '../commands/offer';

export const GPS_OFFERS: Offers<typeof GPS_COMMANDS> = {};
