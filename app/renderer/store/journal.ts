import type { ChangeHeader } from '../../shared/changes/header';

/** How many parts one message or transaction takes. Each copies what it carries, and holds the window meanwhile. */
export const PARTS_AT_ONCE = 8;

/** The second copy of every unconfirmed change, kept outside IndexedDB by the main process. */
export interface Journal {
  list(): Promise<ChangeHeader[]>;
  read(id: string): Promise<string[]>;
  append(header: ChangeHeader, parts: string[]): Promise<void>;
  remove(ids: string[]): Promise<void>;
  /** Remembers that these were discarded, so that restoring a backup does not bring them back. */
  noteDiscarded(ids: string[]): Promise<void>;
}
