import type { Note } from '../../shared/notes/note';
import { encodeNotes, encodePage, type Page } from '../../shared/sync/page';

const MAX_PAGES = 12;

/**
 * After a bulk edit every desktop asks for the same pages. This keeps the last few, for as long as
 * the commit that they were read at is the latest that anyone has pulled.
 */
export class RecentPages {
  private mark = '';
  private readonly pages = new Map<string, Note[]>();
  private readonly encoded = new WeakMap<readonly Note[], string>();

  async notes(mark: string, range: object, load: () => Promise<Note[]>): Promise<Note[]> {
    const key = JSON.stringify(range);
    const notes = (mark === this.mark ? this.pages.get(key) : undefined) ?? (await load());
    if (mark !== this.mark) this.pages.clear();
    this.mark = mark;
    this.pages.set(key, notes);
    const [oldest = key] = this.pages.keys();
    if (this.pages.size > MAX_PAGES) this.pages.delete(oldest);
    return notes;
  }

  encode(page: Page): string {
    const notes = this.encoded.get(page.notes) ?? encodeNotes(page.notes);
    this.encoded.set(page.notes, notes);
    return encodePage(page, notes);
  }
}
