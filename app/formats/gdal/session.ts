import { parseContents } from './contents';
import { GdalThread, type ThreadOptions } from './thread';
import type {
  Contents,
  Dataset,
  Feature,
  OutputFile,
  Selection,
  Settings,
  Translation,
} from './types';

export { GdalError } from './thread';

type Chunk = Uint8Array | string;

/** GeoJSON with every digit, and with text that looks like JSON left as text. */
const AS_FEATURES = [
  ...['-f', 'GeoJSON', '-preserve_fid'],
  ...flagsFor('-lco', { SIGNIFICANT_FIGURES: '17', AUTODETECT_JSON_STRINGS: 'NO' }),
];
const FEATURE_LINE = /^\{ "type": "Feature",[^\n]*\}/gm;

export const featuresIn = (lines: string): Feature[] =>
  JSON.parse(`[${lines.match(FEATURE_LINE)?.join(',') ?? ''}]`) as Feature[];

/**
 * GDAL, with nothing in its reach but the files that are added. It starts at the first call, takes
 * one call at a time, and writes only to memory. Close it in a `finally`.
 */
export class GdalSession {
  private readonly thread: GdalThread;

  constructor(options: ThreadOptions = {}) {
    this.thread = new GdalThread(options);
  }

  /** A file on disk, read in place and never changed. `name` may have folders: `a.gdb/gdb`. */
  addFile(name: string, path: string): Promise<void> {
    return this.thread.call('link', name, path);
  }

  /** A file held in memory. Adding to a name again appends. */
  async addBytes(name: string, content: Chunk | AsyncIterable<Chunk>): Promise<void> {
    const chunks =
      typeof content === 'string' || content instanceof Uint8Array ? [content] : content;
    await this.thread.call('append', name, new Uint8Array());
    for await (const chunk of chunks) {
      // A copy, since a view would be sent with all of the buffer behind it.
      const bytes =
        typeof chunk === 'string' ? new TextEncoder().encode(chunk) : new Uint8Array(chunk);
      await this.thread.call('append', name, bytes);
    }
  }

  async inspect(dataset: Dataset): Promise<Contents> {
    return parseContents(await this.thread.call('inspect', dataset));
  }

  /** One layer, in batches. Whole numbers beyond 2^53 need `-mapFieldType Integer64=String`. */
  async *features(dataset: Dataset, selection: Selection): AsyncGenerator<Feature[]> {
    const flags = [...AS_FEATURES, ...selectionFlags(selection)];
    for await (const lines of this.thread.stream('translate', dataset, flags)) {
      const features = featuresIn(lines);
      if (features.length > 0) yield features;
    }
  }

  /** Makes a file, or adds a layer to one. Later calls can open it by its name. */
  translate(dataset: Dataset, translation: Translation): Promise<void> {
    const { output, driver, update, outputLayer, datasetOptions, layerOptions } = translation;
    const flags = [
      ...['-f', driver],
      ...(update ? ['-update'] : flagsFor('-dsco', datasetOptions)),
      ...(outputLayer === undefined ? [] : ['-nln', outputLayer]),
      ...flagsFor('-lco', layerOptions),
      ...selectionFlags(translation),
    ];
    return this.thread.call('translate', dataset, flags, output);
  }

  /** Every file that the translations have made, in order of name. */
  outputs(): Promise<OutputFile[]> {
    return this.thread.call('outputs');
  }

  close(): void {
    this.thread.close();
  }
}

function flagsFor(flag: string, settings: Settings = {}): string[] {
  return Object.entries(settings).flatMap(([key, value]) => [flag, `${key}=${value}`]);
}

function selectionFlags({ layer, flags = [] }: Selection): string[] {
  if (layer === undefined) return [...flags];
  // By itself, such a name would be taken for a flag.
  if (layer.startsWith('-'))
    return [
      ...flags,
      '-dialect',
      'OGRSQL',
      '-sql',
      `SELECT * FROM "${layer.replace(/["\\]/g, '\\$&')}"`,
    ];
  return [...flags, layer];
}
