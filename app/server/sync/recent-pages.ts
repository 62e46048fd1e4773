import type { Note } from '../../shared/notes/note';
import { encodeNotes, encodePage, type Page } from '../../shared/sync/page';

const MAX_PAGES = 12;
const MAX_COUNTS = 5000;

/**
 * After a bulk edit every desktop asks for the same pages. This keeps the last few, for as long as
 * the commit that they were read at is the latest that anyone has pulled.
 */
export class RecentPages {
  private mark = '';
  private readonly pages = new Map<string, Note[]>();
  private readonly counts = new Map<string, number>();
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

  /**
   * How many notes follow a page of `size`. A long pull is counted once, and then counted down.
   * `count` gives undefined where it gave up.
   */
  async remaining(
    mark: string,
    { afterSeq, throughSeq }: { afterSeq: number; throughSeq: number },
    size: number,
    count: () => Promise<number | undefined>,
  ): Promise<number | undefined> {
    const before = this.counts.get(`${mark} ${afterSeq}`);
    const remaining = before === undefined ? await count() : before - size;
    if (this.counts.size >= MAX_COUNTS) this.counts.clear();
    if (remaining) this.counts.set(`${mark} ${throughSeq}`, remaining);
    return remaining;
  }

  encode(page: Page): string {
    const notes = this.encoded.get(page.notes) ?? encodeNotes(page.notes);
    this.encoded.set(page.notes, notes);
    return encodePage(page, notes);
  }
}
