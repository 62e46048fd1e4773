import { z } from 'zod';
import { photoHashSchema } from '../changes/schema';

/** The wire contract for photos; docs/photos.md explains it. Errors are those of sync. */
export const photoPath = (hash: string): string => `/photos/${hash}`;
export const LACKING_PATH = '/photos/lacking';

/** Only a photo's last piece may be smaller. */
export const MIN_PIECE_BYTES = 8 * 1024;
export const MAX_PIECE_BYTES = 1024 * 1024;
export const LACKING_PER_PAGE = 2000;

/** A page of the photos that notes show and the server has no file for, in the order of their hashes. */
export const lackingReplySchema = z.object({ hashes: z.array(photoHashSchema), more: z.boolean() });
export type LackingReply = z.infer<typeof lackingReplySchema>;

/** Where the next piece must start. The photo's size means that it is whole, checked and stored. */
export const pieceReplySchema = z.object({ received: z.int().nonnegative() });
export type PieceReply = z.infer<typeof pieceReplySchema>;

export const OLD_SERVER = 'The server is too old for photos. Ask your admin to update it.';

/** A server from before photos refuses a change that has one as not valid, in words of its own. */
export const explainRefusal = (reason: string): string =>
  /The photo:[0-9a-f]+ cannot be removed|Unrecognized key: "photos"/.test(reason)
    ? `${OLD_SERVER} Then retry: the change and its photos are kept until then.`
    : reason;
