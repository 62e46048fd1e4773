import { z } from 'zod';
import { parcelSchema, type Parcel } from '../../shared/osm/bridge';
import { sentMarkSchema } from '../../shared/osm/marks';
import type { SettingsFile } from '../profile/settings-file';

const attemptSchema = z.object({
  id: z.string(),
  /** Its `others` hold all that the site had just before it left. */
  parcel: parcelSchema,
  uid: z.number(),
  at: z.number(),
  sent: sentMarkSchema.optional(),
});
export type StoredAttempt = z.infer<typeof attemptSchema>;

export const attemptsSchema = z.array(attemptSchema);

const isSameEvent = (a: Parcel, b: Parcel): boolean =>
  a.note === b.note && a.event === b.event && a.realm === b.realm;

/** Each parcel from before it leaves until the note has its mark, on disk. There is one for an event. */
export class Attempts {
  private list: readonly StoredAttempt[];

  constructor(private readonly file: SettingsFile<StoredAttempt[]>) {
    this.list = file.read() ?? [];
  }

  get all(): readonly StoredAttempt[] {
    return this.list;
  }

  of(parcel: Parcel): StoredAttempt | undefined {
    return this.list.find((attempt) => isSameEvent(attempt.parcel, parcel));
  }

  put(attempt: StoredAttempt): Promise<void> {
    const others = this.list.filter(({ parcel }) => !isSameEvent(parcel, attempt.parcel));
    return this.save([...others, attempt]);
  }

  remove(id: string): Promise<void> {
    return this.save(this.list.filter((attempt) => attempt.id !== id));
  }

  private save(list: StoredAttempt[]): Promise<void> {
    this.list = list;
    return this.file.keep(list);
  }
}
