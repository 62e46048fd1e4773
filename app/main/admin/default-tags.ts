import { z } from 'zod';
import type { Policy } from '../../shared/admin/policy';
import { NO_TAGS, toTags, type Tags } from '../../shared/notes/tags';
import { PlainError } from '../failure';
import type { Profile } from '../profile/profile';
import type { SettingsFile } from '../profile/settings-file';

const ownSchema = z
  .array(z.tuple([z.string(), z.string()]).readonly())
  .readonly()
  .nullable();

/** The tags that every new note gets: the user's over the admin's, unless those are locked. */
export class DefaultTags {
  private readonly file: SettingsFile<Tags | null>;
  private own: Tags | null;

  constructor(
    profile: Pick<Profile, 'settings'>,
    private readonly rule: Policy['defaultTags'],
  ) {
    this.file = profile.settings('default-tags', ownSchema);
    this.own = this.file.read() ?? null;
  }

  get tags(): Tags {
    return (this.rule?.locked ? null : this.own) ?? this.rule?.tags ?? NO_TAGS;
  }

  /** Tags that equal the admin's go on following them. */
  async set(given: Tags): Promise<Tags> {
    if (this.rule?.locked) throw new PlainError('Your admin has locked the default tags.');
    const tags = toTags(given);
    const own = JSON.stringify(tags) === JSON.stringify(this.rule?.tags ?? NO_TAGS) ? null : tags;
    await this.file.write(own);
    this.own = own;
    return this.tags;
  }
}
