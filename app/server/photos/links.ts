import type { Note } from '../../shared/notes/note';
import { photosEverOn, photosShownOn } from '../../shared/photos/of-note';
import { deleteRows, upsertRows } from '../database/bulk';
import { isAmong } from '../database/dialect';
import { markErasure } from '../database/erasure';
import type { Queries, Tables } from '../database/tables';

type Link = Tables['note_photos'];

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

  async write(db: Queries): Promise<void> {
    const named = [...new Set(this.links.map(({ hash }) => hash))];
    const photos = named.map((hash) => ({ hash, type: null, size: null, owner: null }));
    await upsertRows(db, 'photos', photos, ['hash'], ['hash']);
    await upsertRows(db, 'note_photos', this.links, ['hash', 'note'], ['standing']);
    if (this.redacted.length === 0) return;
    await deleteRows(db, 'note_photos', this.redacted);
    await eraseUnnamed(
      db,
      this.redacted.map(({ hash }) => hash),
    );
  }
}

async function eraseUnnamed(db: Queries, hashes: readonly string[]): Promise<void> {
  const links = await db
    .selectFrom('note_photos')
    .select('hash')
    .distinct()
    .where(isAmong(db, 'hash', hashes))
    .execute();
  const named = new Set(links.map(({ hash }) => hash));
  const unnamed = hashes.filter((hash) => !named.has(hash));
  for (const table of ['photo_pieces', 'photo_uploads', 'photos'] as const)
    await db
      .deleteFrom(table)
      .where(isAmong(db, 'hash', unnamed))
      .execute();
  markErasure(db);
}
