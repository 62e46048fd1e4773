import { z } from 'zod';
import type { Policy, PolicySource } from '../../shared/admin/policy';
import { factsSchema } from '../../shared/maps/map';
import { PlainError } from '../failure';
import type { SettingsFile } from '../profile/settings-file';
import { idOfManaged, managedPreset, osmPreset, type Findings } from './presets';

const common = { id: z.string(), isShown: z.boolean(), facts: factsSchema };

export const fileSourceSchema = z.object({
  ...common,
  kind: z.literal('file'),
  origin: z.enum(['user', 'area', 'team']),
  /** Cairn's own files are named from its maps folder, so that a profile can be moved. */
  path: z.string(),
  /** The file as it was when `facts` were read. */
  bytes: z.number(),
  modified: z.number(),
  team: z.object({ name: z.string(), version: z.string() }).optional(),
});
export type FileSource = z.infer<typeof fileSourceSchema>;

export const onlineSourceSchema = z.object({
  ...common,
  kind: z.enum(['xyz', 'pmtiles']),
  url: z.string(),
  /** Its address leads to OpenStreetMap's tiles, if only by a redirect. */
  isOsm: z.boolean(),
  knownTile: z.tuple([z.int(), z.int(), z.int()]).readonly().optional(),
});
export type OnlineSource = z.infer<typeof onlineSourceSchema>;

export type Source = FileSource | OnlineSource;

export const storedSourcesSchema = z.object({
  sources: z.array(z.union([fileSourceSchema, onlineSourceSchema])),
  /** The presets that the user has ticked, and those that they have unticked. */
  shownPresets: z.array(z.string()),
  hiddenPresets: z.array(z.string()).default([]),
  /** What the policy's sources were found to serve. */
  examined: z.array(onlineSourceSchema.pick({ id: true, facts: true, isOsm: true })).default([]),
});
type Stored = z.infer<typeof storedSourcesSchema>;

export type SourceList = Pick<SettingsFile<Stored>, 'read' | 'write' | 'keep'>;

export const NO_SOURCES: Stored = {
  sources: [],
  shownPresets: [],
  hiddenPresets: [],
  examined: [],
};

/** The list of map sources. Everything that reads or changes it comes through here. */
export class Sources {
  /** Only the policy's online sources may be used. The user's are kept, unlisted, for when it is lifted. */
  readonly isLocked: boolean;
  private readonly entries: ReadonlyMap<string, PolicySource>;
  private stored: Stored;

  constructor(
    private readonly file: SourceList,
    rule: Policy['maps'],
  ) {
    this.stored = file.read() ?? NO_SOURCES;
    this.isLocked = rule?.locked ?? false;
    this.entries = new Map(rule?.sources.map((entry) => [idOfManaged(entry), entry]));
  }

  get all(): Source[] {
    const { sources, shownPresets, hiddenPresets } = this.stored;
    const withChoice = ({ id, isShown, ...preset }: OnlineSource): Source => ({
      ...preset,
      id,
      isShown: isShown ? !hiddenPresets.includes(id) : shownPresets.includes(id),
    });
    const managed = [...this.entries].map(([id, entry]) =>
      withChoice(managedPreset(id, entry, this.findingsOf(id))),
    );
    return this.isLocked
      ? [...managed, ...sources.filter(({ kind }) => kind === 'file')]
      : [...managed, withChoice(osmPreset()), ...sources];
  }

  get files(): FileSource[] {
    return this.all.filter((source) => source.kind === 'file');
  }

  /** A preset cannot be removed, and is contacted only while it is ticked. */
  isPreset(id: string): boolean {
    return id === osmPreset().id || this.entries.has(id);
  }

  /** What the policy says of a source, if it is one of its own. */
  entryOf(id: string): PolicySource | undefined {
    return this.entries.get(id);
  }

  isExamined(id: string): boolean {
    return !this.entries.has(id) || this.findingsOf(id) !== undefined;
  }

  find(id: string): Source | undefined {
    return this.all.find((source) => source.id === id);
  }

  get(id: string): Source {
    const source = this.find(id);
    if (!source) throw new PlainError('That map is no longer in the list.');
    return source;
  }

  /** Adds a source, or replaces the one with its id. */
  put(source: Source): Promise<void> {
    const { sources, shownPresets, hiddenPresets } = this.stored;
    if (this.isPreset(source.id)) {
      const listing = (ids: string[], isIn: boolean): string[] => [
        ...ids.filter((id) => id !== source.id),
        ...(isIn ? [source.id] : []),
      ];
      return this.save({
        shownPresets: listing(shownPresets, source.isShown),
        hiddenPresets: listing(hiddenPresets, !source.isShown),
      });
    }
    const index = sources.findIndex(({ id }) => id === source.id);
    return this.save({ sources: index < 0 ? [...sources, source] : sources.with(index, source) });
  }

  /** Records what an online source turned out to serve. */
  async learn(id: string, { facts, isOsm }: Findings): Promise<void> {
    const source = this.find(id);
    const others = this.stored.examined.filter((one) => one.id !== id && this.entries.has(one.id));
    if (this.entries.has(id)) await this.save({ examined: [...others, { id, facts, isOsm }] });
    else if (source && source.kind !== 'file') await this.put({ ...source, facts, isOsm });
  }

  remove(id: string): Promise<void> {
    return this.save({ sources: this.stored.sources.filter((source) => source.id !== id) });
  }

  private findingsOf(id: string): Findings | undefined {
    return this.stored.examined.find((one) => one.id === id);
  }

  private save(change: Partial<Stored>): Promise<void> {
    return this.file.keep((this.stored = { ...this.stored, ...change }));
  }
}
