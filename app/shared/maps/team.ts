import { z } from 'zod';

export const MAPS_PATH = '/maps';

export const teamMapSchema = z.object({
  name: z.string(),
  bytes: z.int().nonnegative(),
  /** Changes when the file does. In double quotes, it is the file's ETag. */
  version: z.string(),
});
export type TeamMap = z.infer<typeof teamMapSchema>;

export const teamMapsSchema = z.object({ maps: z.array(teamMapSchema) });

export const checksumSchema = teamMapSchema.extend({
  /** Null while the server is still reading the file: ask again. */
  sha256: z
    .string()
    .regex(/^[0-9a-f]{64}$/)
    .nullable(),
});
export type Checksum = z.infer<typeof checksumSchema>;
