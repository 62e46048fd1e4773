import { z } from 'zod';
import { boxesOf } from '../maps/tiles';
import type { Bounds } from '../notes/geography';
import { formatCount } from '../notes/text';

/** The API is meant for editing, so larger sets must come from the dump. */
const MAX_SQUARE_DEGREES = 250;
export const MAX_DOWNLOADED_NOTES = 50_000;
export const DUMP_ADVICE =
  'For more, import the daily dump from planet.openstreetmap.org/notes, as the site’s usage policy asks.';

const longitude = z.number().min(-180).max(180);
const latitude = z.number().min(-90).max(90);

/** Which public notes to download. */
export const searchSchema = z.object({
  /** Null for anywhere. */
  bounds: z.tuple([longitude, latitude, longitude, latitude]).readonly().nullable(),
  words: z.string().max(500),
  user: z.string().max(255),
  openOnly: z.boolean(),
});
export type Search = z.infer<typeof searchSchema>;

export const MAX_AREA_NAME = 100;

export const areaSchema = z.object({
  id: z.string().max(100),
  name: z.string().min(1).max(MAX_AREA_NAME),
  realm: z.string(),
  search: searchSchema,
  /** Of its last complete download. `since` is by the site's clock, and `change` brought it in. */
  last: z
    .object({
      at: z.number(),
      since: z.number().optional(),
      change: z.string().optional(),
      /** The store's at the time. Another team, or a restored server, may lack those notes. */
      lineage: z.string().optional(),
    })
    .optional(),
});
export type Area = z.infer<typeof areaSchema>;

export const squareDegrees = (bounds: Bounds): number =>
  boxesOf(bounds).reduce(
    (sum, [west, south, east, north]) => sum + (east - west) * (north - south),
    0,
  );

/** Why the search may not be made; null if it may. */
export function searchFault({ bounds, words, user }: Search): string | null {
  if (!bounds)
    return words || user ? null : 'To search everywhere, give some words or a mapper’s name.';
  if (bounds[1] > bounds[3]) return 'The south edge lies north of the north edge.';
  const size = squareDegrees(bounds);
  return size > MAX_SQUARE_DEGREES
    ? `This area is ${formatCount(Math.ceil(size))} square degrees. Choose one of at most ${MAX_SQUARE_DEGREES}. ${DUMP_ADVICE}`
    : null;
}
