import { z } from 'zod';

export const STORE_FORMAT = 1;

/** The one document in `batches` that is not a page. */
export const INFO_ID = 'info';

const infoSchema = z.object({
  format: z.literal(STORE_FORMAT),
  /** Names the run of server history that the pages belong to. Replacing it replaces them all at once. */
  lineage: z.string(),
  sweptAt: z.number(),
});
export type StoreInfo = z.infer<typeof infoSchema>;

export class NewerStoreError extends Error {
  constructor() {
    super(
      'These notes were stored by a newer version of Cairn. Install that version to open them.',
    );
  }
}

export function parseStoreInfo(json: string): StoreInfo {
  const info: unknown = JSON.parse(json);
  if (z.object({ format: z.number() }).parse(info).format > STORE_FORMAT)
    throw new NewerStoreError();
  return infoSchema.parse(info);
}
