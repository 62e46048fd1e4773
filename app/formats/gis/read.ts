import { posix } from 'node:path';
import type { LayerSummary } from '../../shared/exchange/options';
import { plural } from '../../shared/notes/text';
import { FormatError } from '../error';
import { asExportedLayer, isThreadTable } from '../exported-layers/read';
import type { ReadOptions } from '../format';
import { GdalSession } from '../gdal/session';
import { quote } from '../records/draft';
import type { Intake } from '../records/intake';
import { importSheets } from '../tables/import';
import { candidatesAmong, chooseLayers, listLayers, type Candidate } from './choice';
import type { User } from './encoding';
import { LayerImport, type Reading } from './features';
import type { GisInput } from './find';
import { SHAPEFILE } from './kinds';
import { openLayers, type OpenLayer } from './open';
import { Pictures } from './pictures';
import { LayerRecords } from './records';
import { tableAsSheet } from './table';

/** Hands the layers' features to `intake`, and yields after each batch. */
export async function* readGis(
  input: GisInput,
  intake: Intake,
  options: ReadOptions,
): AsyncGenerator<void> {
  const gdal = new GdalSession({ signal: options.signal });
  try {
    yield* new GisReading(gdal, input, intake, options).run();
  } finally {
    gdal.close();
  }
}

class GisReading {
  private threadTables: readonly OpenLayer[] = [];

  constructor(
    private readonly gdal: GdalSession,
    private readonly input: GisInput,
    private readonly intake: Intake,
    private readonly options: ReadOptions,
  ) {}

  async *run(): AsyncGenerator<void> {
    const layers = await openLayers(this.gdal, this.input.sets, this.user());
    this.threadTables = layers.filter(isThreadTable);
    const all = await candidatesAmong(
      this.gdal,
      layers.filter((one) => !isThreadTable(one)),
    );
    const summaries = all.map(({ name, count, holds }): LayerSummary => ({ name, count, holds }));
    this.intake.setLayers(summaries);
    try {
      yield* this.read(chooseLayers(all, this.options.layer), all);
    } catch (error) {
      if (!(error instanceof FormatError) || all.length < 2) throw error;
      throw new FormatError(error.message, { ...error.question, layers: summaries });
    }
  }

  private async *read(
    chosen: readonly Candidate[],
    all: readonly Candidate[],
  ): AsyncGenerator<void> {
    const { intake, options } = this;
    const others = all.filter((one) => !chosen.includes(one) && one.count !== 0);
    const taken = chosen.filter(({ holds }) => holds !== 'shapes' || options.shapes);
    if (all.length > 1 && taken.length > 0)
      intake.finding(`Read the ${taken.length > 1 ? 'layers' : 'layer'} ${listLayers(taken)}.`);
    if (others.length > 0)
      intake.finding(`Left out ${plural(others.length, 'other layer')}: ${listLayers(others)}.`);

    const pictures = new Pictures(this.input.surroundings);
    for (const { holds, layer } of options.photos ? others : [])
      if (holds === 'rows' && !layer.text.isRaw && taken.some((one) => one.layer.set === layer.set))
        await pictures.addTable(await this.open(layer));
    const reading = { intake, options, pictures, hasSeveralLayers: taken.length > 1 };
    for (const one of chosen) {
      if (taken.includes(one)) yield* this.readLayer(one, reading);
      else intake.countShapes(one.count);
    }
    if (options.photos) pictures.report(intake);
  }

  private async *readLayer({ layer, holds }: Candidate, reading: Reading): AsyncGenerator<void> {
    const { intake, options } = this;
    const { set, title } = layer;
    const records = await this.open(layer);
    if (set.kind === SHAPEFILE && !set.files.has('dbf'))
      intake.finding(`${quote(title)} has no .dbf file beside it, and so no attributes.`);
    const file = { name: posix.basename(set.name), options, layout: {} };
    if (holds === 'rows') {
      yield* importSheets([tableAsSheet(records)], file, intake);
      return;
    }
    const threads = this.threadTables.find((table) => table.set === set);
    const exported = await asExportedLayer(records, threads && (await this.open(threads)), intake);
    yield* new LayerImport(records, reading, exported).run();
  }

  private open(layer: OpenLayer): Promise<LayerRecords> {
    return LayerRecords.open(this.gdal, layer, this.user());
  }

  private user(): User {
    return { encoding: this.options.encoding, finding: (text) => this.intake.finding(text) };
  }
}
