import { logFailure } from '../failure';
import type { SettingsFile } from '../profile/settings-file';

const REMEMBERED = 20_000;

/** The ids of the changes that were discarded here, so that no backup brings them back. */
export class Discards {
  private ids: string[] | undefined;

  constructor(private readonly file: SettingsFile<string[]>) {}

  list(): string[] {
    return (this.ids ??= this.file.read() ?? []);
  }

  /** It never fails: discarding has to work on a full disk, so the ids may be written later. */
  async add(ids: readonly string[]): Promise<void> {
    this.ids = [...new Set([...this.list(), ...ids])].slice(-REMEMBERED);
    await this.file.keep(this.ids).catch(logFailure);
  }
}
