import { createHash } from 'node:crypto';
import { photoTypeOf } from '../../formats/photos/identify';
import { MAX_PHOTO_BYTES } from '../../shared/notes/photos';
import { MIN_PIECE_BYTES, type PieceReply } from '../../shared/photos/protocol';
import { upsertRows } from '../database/bulk';
import type { Queries, Tables } from '../database/tables';
import { ServerError } from '../errors';
import { STAGING_MILLISECONDS } from '../sync/staging';
import { grantClaims, hasClaim } from './claims';
import { findPhoto, markWhole, piecesOf } from './storage';

/** Each sender has pieces of their own, so that one's bad file cannot spoil another's. */
type Upload = Pick<Tables['photo_uploads'], 'hash' | 'owner'>;

export interface Piece extends Upload {
  /** Of the whole photo. */
  readonly size: number;
  readonly offset: number;
  /** None, to ask how much has come. */
  readonly bytes: Buffer;
}

export const unknownPhoto = (): ServerError =>
  new ServerError('not-found', 'No note on the server has that photo.');

function checkPiece({ size, offset, bytes }: Piece): void {
  if (size > MAX_PHOTO_BYTES)
    throw new ServerError(
      'too-large',
      `The photo is over ${MAX_PHOTO_BYTES / 2 ** 20} MiB. Attach a smaller copy.`,
    );
  const end = offset + bytes.length;
  if (end > size) throw new ServerError('invalid', 'The piece ends after the photo does.');
  if (bytes.length > 0 && bytes.length < MIN_PIECE_BYTES && end < size)
    throw new ServerError(
      'invalid',
      `Each piece but the last must have ${MIN_PIECE_BYTES} bytes or more.`,
    );
}

async function dropUpload(db: Queries, { hash, owner }: Upload): Promise<void> {
  for (const table of ['photo_pieces', 'photo_uploads'] as const)
    await db.deleteFrom(table).where('hash', '=', hash).where('owner', '=', owner).execute();
}

/** Nothing is lost by this: a desktop that comes back starts the photo again. */
async function dropAbandoned(db: Queries, now: number): Promise<void> {
  const abandoned = await db
    .selectFrom('photo_uploads')
    .select(['hash', 'owner'])
    .where('touched_at', '<', now - STAGING_MILLISECONDS)
    .execute();
  for (const upload of abandoned) await dropUpload(db, upload);
}

async function bytesReceived(db: Queries, piece: Piece): Promise<number> {
  const { hash, owner, size } = piece;
  const upload = await db
    .selectFrom('photo_uploads')
    .select(['size', 'received'])
    .where((where) => where.and({ hash, owner }))
    .executeTakeFirst();
  if (upload?.size === size) return upload.received;
  if (upload) await dropUpload(db, piece);
  return 0;
}

/**
 * Stores the piece if it is the next one. A photo that turns out not to match its hash gives its
 * error as a value, since the dropping of its pieces must still be committed.
 */
export async function takePiece(
  db: Queries,
  piece: Piece,
  now: number,
): Promise<PieceReply | ServerError> {
  checkPiece(piece);
  const { hash, owner, size, offset, bytes } = piece;
  const photo = await findPhoto(db, hash);
  if (!photo) throw unknownPhoto();
  if (photo !== 'lacking') {
    // The pieces under the owner's name are the photo itself, and proof enough.
    if (photo.owner === owner) await grantClaims(db, hash, owner);
    if (!(await hasClaim(db, hash, owner))) return { received: photo.size };
  }
  await dropAbandoned(db, now);
  const start = await bytesReceived(db, piece);
  if (offset !== start || bytes.length === 0) return { received: start };
  if (start === 0 && !photoTypeOf(bytes))
    throw new ServerError('invalid', 'The file is not a JPEG, PNG, WebP or GIF picture.');

  const received = start + bytes.length;
  await db.insertInto('photo_pieces').values({ hash, owner, start, bytes }).execute();
  if (received === size) return finish(db, piece);
  const upload = { hash, owner, size, received, touched_at: now };
  await upsertRows(db, 'photo_uploads', [upload], ['hash', 'owner'], ['received', 'touched_at']);
  return { received };
}

async function finish(
  db: Queries,
  { hash, owner, size }: Piece,
): Promise<PieceReply | ServerError> {
  const digest = createHash('sha256');
  let type: string | undefined;
  for await (const bytes of piecesOf(db, { hash, owner, size })) {
    type ??= photoTypeOf(bytes);
    digest.update(bytes);
  }
  if (type === undefined || digest.digest('hex') !== hash) {
    await dropUpload(db, { hash, owner });
    return new ServerError(
      'invalid',
      'What arrived does not match the photo’s hash. Send it again.',
    );
  }
  if ((await findPhoto(db, hash)) === 'lacking') await markWhole(db, { hash, type, size, owner });
  else await dropUpload(db, { hash, owner });
  await grantClaims(db, hash, owner);
  return { received: size };
}
