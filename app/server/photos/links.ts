import type { RawBuilder } from 'kysely';
import type { Note } from '../../shared/notes/note';
import { photosEverOn, photosShownOn } from '../../shared/photos/of-note';
import { deleteRows, upsertRows } from '../database/bulk';
import { isAmong } from '../database/dialect';
import { markErasure } from '../database/erasure';
import type { Queries, Tables } from '../database/tables';
import type { User } from '../users/users';
import { withheldAmong } from './claims';

type Link = Omit<Tables['note_photos'], 'claimant'>;

const NO_FILE = { type: null, size: null, owner: null };

function standingsOf(note: Note | undefined): Map<string, Link['standing']> {
  const rest = note?.status === 'hidden' ? 'hidden' : 'past';
  const standings = new Map<string, Link['standing']>();
  for (const hash of photosEverOn(note)) standings.set(hash, rest);
  for (const hash of photosShownOn(note)) standings.set(hash, 'shown');
  return standings;
}

/** Keeps `note_photos` in step with the versions, and a row in `photos` for each hash in it. */
export class PhotoLinkWriter {
  private readonly links: Link[] = [];
  private readonly redacted: Pick<Link, 'hash' | 'note'>[] = [];

  add(number: number, head: Note | undefined, note: Note): void {
    const [before, after] = [standingsOf(head), standingsOf(note)];
    for (const [hash, standing] of after)
      if (before.get(hash) !== standing) this.links.push({ hash, note: number, standing });
    for (const hash of before.keys())
      if (!after.has(hash)) this.redacted.push({ hash, note: number });
  }

  async write(db: Queries, author: User): Promise<void> {
    const named = [...new Set(this.links.map(({ hash }) => hash))];
    const withheld = await withheldAmong(db, author.role === 'moderator' ? [] : named);
    const links = this.links.map((link) => ({
      ...link,
      claimant: withheld.has(link.hash) ? author.key : null,
    }));
    const photos = named.map((hash) => ({ hash, ...NO_FILE }));
    await upsertRows(db, 'photos', photos, ['hash'], ['hash']);
    // A link that is there already keeps its claimant, or its lack of one.
    await upsertRows(db, 'note_photos', links, ['hash', 'note'], ['standing']);
    if (this.redacted.length === 0) return;
    await deleteRows(db, 'note_photos', this.redacted);
    await eraseUnnamed(
      db,
      this.redacted.map(({ hash }) => hash),
    );
  }
}

/** A claim keeps a photo's row, but not its file. */
async function eraseUnnamed(db: Queries, hashes: readonly string[]): Promise<void> {
  const links = await db
    .selectFrom('note_photos')
    .select(['hash', 'claimant'])
    .distinct()
    .where(isAmong(db, 'hash', hashes))
    .execute();
  const outside = (kept: typeof links): RawBuilder<boolean> => {
    const named = new Set(kept.map(({ hash }) => hash));
    return isAmong(
      db,
      'hash',
      hashes.filter((hash) => !named.has(hash)),
    );
  };
  const erased = outside(links.filter(({ claimant }) => claimant === null));
  for (const table of ['photo_pieces', 'photo_uploads'] as const)
    await db.deleteFrom(table).where(erased).execute();
  await db.updateTable('photos').set(NO_FILE).where(erased).execute();
  await db.deleteFrom('photos').where(outside(links)).execute();
  markErasure(db);
}
