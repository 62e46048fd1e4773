import { z } from 'zod';

export const MAX_SEARCH_LENGTH = 200;

/** A coordinate system, as a search finds it. */
export interface ListedSystem {
  /** Such as `EPSG:25832`. */
  readonly code: string;
  readonly name: string;
  /** The countries and regions that it is meant for. */
  readonly area: string;
}

export const SYSTEM_REQUESTS = {
  /** By code, name or area, the best first. */
  'import.findSystems': z.strictObject({ text: z.string().max(MAX_SEARCH_LENGTH) }),
} as const;

export interface SystemResults {
  'import.findSystems': readonly ListedSystem[];
}
