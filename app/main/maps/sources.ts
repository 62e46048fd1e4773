import { z } from 'zod';
import { factsSchema } from '../../shared/maps/map';
import { WORLD } from '../../shared/maps/tiles';
import { PlainError } from '../failure';
import type { SettingsFile } from '../profile/settings-file';
import { osmTileUrl } from './addresses';

const common = { id: z.string(), isShown: z.boolean(), facts: factsSchema };

const fileSourceSchema = z.object({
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
});
export type OnlineSource = z.infer<typeof onlineSourceSchema>;

export type Source = FileSource | OnlineSource;

export const storedSourcesSchema = z.object({
  sources: z.array(z.union([fileSourceSchema, onlineSourceSchema])),
  shownPresets: z.array(z.string()),
});
type Stored = z.infer<typeof storedSourcesSchema>;

/** Always listed, and contacted only once the user has switched them on. */
const presets = (): OnlineSource[] => [
  {
    id: 'osm',
    kind: 'xyz',
    url: osmTileUrl(),
    isOsm: true,
    isShown: false,
    facts: {
      name: 'OpenStreetMap',
      format: 'png',
      bounds: WORLD,
      minZoom: 0,
      maxZoom: 19,
      attribution: '© OpenStreetMap contributors',
      layers: [],
    },
  },
];

/** The list of map sources. Everything that reads or changes it comes through here. */
export class Sources {
  private stored: Stored;

  constructor(private readonly file: SettingsFile<Stored>) {
    this.stored = file.read() ?? { sources: [], shownPresets: [] };
  }

  get all(): Source[] {
    const { sources, shownPresets } = this.stored;
    const withChoice = (preset: Source): Source => ({
      ...preset,
      isShown: shownPresets.includes(preset.id),
    });
    return [...presets().map(withChoice), ...sources];
  }

  get files(): FileSource[] {
    return this.all.filter((source) => source.kind === 'file');
  }

  isPreset(id: string): boolean {
    return presets().some((preset) => preset.id === id);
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
    const { sources, shownPresets } = this.stored;
    if (this.isPreset(source.id)) {
      const others = shownPresets.filter((id) => id !== source.id);
      return this.save({ shownPresets: source.isShown ? [...others, source.id] : others });
    }
    const index = sources.findIndex(({ id }) => id === source.id);
    return this.save({ sources: index < 0 ? [...sources, source] : sources.with(index, source) });
  }

  remove(id: string): Promise<void> {
    return this.save({ sources: this.stored.sources.filter((source) => source.id !== id) });
  }

  private save(change: Partial<Stored>): Promise<void> {
    return this.file.write((this.stored = { ...this.stored, ...change }));
  }
}
