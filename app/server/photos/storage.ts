import { identifyPhoto } from '../../formats/photos/identify';
import { LACKING_PER_PAGE, MAX_PIECE_BYTES, type LackingReply } from '../../shared/photos/protocol';
import { ANONYMOUS } from '../database/anonymous';
import type { Queries, Tables } from '../database/tables';
import { isOpen } from './claims';

/** A photo whose file is whole. Its pieces stay under the name of whoever sent them. */
export interface StoredPhoto {
  readonly hash: string;
  readonly type: string;
  readonly size: number;
  readonly owner: number;
}

/** `lacking` if a note names it and its file has not come; undefined if no note names it. */
export async function findPhoto(
  db: Queries,
  hash: string,
): Promise<StoredPhoto | 'lacking' | undefined> {
  const row = await db.selectFrom('photos').selectAll().where('hash', '=', hash).executeTakeFirst();
  if (!row) return undefined;
  const { type, size, owner } = row;
  return type === null || size === null || owner === null ? 'lacking' : { hash, type, size, owner };
}

/** The files that the server asks of a user: those that it lacks, and those that they have claimed. */
export async function listLacking(db: Queries, after: string, user: number): Promise<LackingReply> {
  const shown = db
    .selectFrom('photos')
    .innerJoin('note_photos as link', 'link.hash', 'photos.hash')
    .select('photos.hash as hash')
    .where('photos.hash', '>', after)
    .where('link.standing', '=', 'shown');
  const rows = await shown
    .where('photos.size', 'is', null)
    .where('link.claimant', 'is', null)
    .union(
      shown
        .where('link.claimant', '=', user)
        .where((where) => where.or([where('photos.size', 'is', null), where.not(isOpen())])),
    )
    .orderBy('hash')
    .limit(LACKING_PER_PAGE)
    .execute();
  return { hashes: rows.map(({ hash }) => hash), more: rows.length === LACKING_PER_PAGE };
}

type Pieces = Pick<Tables['photo_pieces'], 'hash' | 'owner'>;

/** The bytes from `position` to the end of the piece that holds it. */
export async function readFrom(
  db: Queries,
  { hash, owner }: Pieces,
  position: number,
): Promise<Uint8Array> {
  const piece = await db
    .selectFrom('photo_pieces')
    .select(['start', 'bytes'])
    .where((where) => where.and({ hash, owner }))
    .where('start', '<=', position)
    .orderBy('start', 'desc')
    .limit(1)
    .executeTakeFirst();
  const bytes = piece?.bytes.subarray(position - piece.start);
  if (!bytes?.length) throw new Error(`The photo ${hash} has no piece at byte ${position}`);
  return bytes;
}

export async function* piecesOf(
  db: Queries,
  photo: Pieces & { readonly size: number },
): AsyncGenerator<Uint8Array> {
  for (let position = 0; position < photo.size;) {
    const bytes = await readFrom(db, photo, position);
    position += bytes.length;
    yield bytes;
  }
}

/** Undefined unless the file is whole. */
export async function readPhoto(db: Queries, hash: string): Promise<Uint8Array | undefined> {
  const photo = await findPhoto(db, hash);
  if (typeof photo !== 'object') return undefined;
  const pieces: Uint8Array[] = [];
  for await (const piece of piecesOf(db, photo)) pieces.push(piece);
  return Buffer.concat(pieces);
}

/** Makes one sender's pieces the photo's file, and drops what others had sent of it. */
export async function markWhole(db: Queries, { hash, ...file }: StoredPhoto): Promise<void> {
  await db.updateTable('photos').set(file).where('hash', '=', hash).execute();
  await db.deleteFrom('photo_uploads').where('hash', '=', hash).execute();
  await db
    .deleteFrom('photo_pieces')
    .where('hash', '=', hash)
    .where('owner', '<>', file.owner)
    .execute();
}

/** For imports and restores. Does nothing unless a note names the photo and its file is lacking. */
export async function storePhoto(db: Queries, bytes: Uint8Array): Promise<boolean> {
  const [hash, type] = identifyPhoto(bytes);
  if ((await findPhoto(db, hash)) !== 'lacking') return false;
  const owner = ANONYMOUS.key;
  for (let start = 0; start < bytes.length; start += MAX_PIECE_BYTES) {
    const piece = Buffer.from(bytes.subarray(start, start + MAX_PIECE_BYTES));
    await db.insertInto('photo_pieces').values({ hash, owner, start, bytes: piece }).execute();
  }
  await markWhole(db, { hash, type, size: bytes.length, owner });
  return true;
}
