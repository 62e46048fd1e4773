import type { ChangeHeader } from '../../shared/changes/header';

/** The second copy of every unconfirmed change, kept outside IndexedDB by the main process. */
export interface Journal {
  list(): Promise<ChangeHeader[]>;
  read(id: string): Promise<string[]>;
  append(header: ChangeHeader, parts: string[]): Promise<void>;
  remove(ids: string[]): Promise<void>;
}
