import type { ExportedLayer } from '../exported-layers/rows';
import type { ReadOptions } from '../format';
import { fieldsWithRoles, readContent } from '../geojson/properties';
import type { LonLat } from '../records/centre';
import { quote, type Draft } from '../records/draft';
import { FieldRoles } from '../records/field-roles';
import type { Intake } from '../records/intake';
import { Placer } from '../records/placer';
import type { JsonObject } from '../text/json';
import { ownUuid } from './identity';
import type { Pictures } from './pictures';
import type { LayerRecord, LayerRecords } from './records';
import { pairOf, partsOf, shapeOf } from './shape';
import { UnnamedSystem } from './unnamed-system';

/** What the layers of one import share. */
export interface Reading {
  readonly intake: Intake;
  readonly options: ReadOptions;
  readonly pictures: Pictures;
  readonly hasSeveralLayers: boolean;
}

/** What programs call the column that only numbers the rows. */
const ROW_NUMBER = /^(|(ogc_)?fid|objectid(_\d+)?|oid|rowid)$/i;

/** A `.dbf` cuts the names of its fields to ten letters. */
function withWholeNames(properties: JsonObject): JsonObject {
  const cut = ['descriptio', 'Descriptio', 'DESCRIPTIO'].find((name) => name in properties);
  if (cut === undefined || 'description' in properties) return properties;
  const { [cut]: description, ...others } = properties;
  return { description, ...others };
}

/** Turns one layer's features into drafts. */
export class LayerImport {
  private readonly placer: Placer;
  private readonly unnamed?: UnnamedSystem;
  private readonly uuids = new Set<string>();
  private roles?: FieldRoles;
  private count = 0;

  constructor(
    private readonly records: LayerRecords,
    private readonly reading: Reading,
    /** Set if Cairn exported the layer. */
    private readonly exported?: ExportedLayer,
  ) {
    const { intake, options } = reading;
    this.placer = new Placer(intake, options);
    if (!records.layer.crs && !options.crs) this.unnamed = new UnnamedSystem(records.layer);
  }

  async *run(): AsyncGenerator<void> {
    for await (const batch of this.records.batches()) {
      if (!this.exported) this.roles ??= this.rolesIn(batch);
      for (const record of batch) this.add(record);
      await this.placer.flush();
      this.reading.options.onProgress?.(Math.min(1, this.count / this.records.layer.featureCount));
      yield;
    }
    await this.unnamed?.check(this.reading.intake);
    this.placer.check();
    this.exported?.finish?.();
  }

  private rolesIn(records: readonly LayerRecord[]): FieldRoles {
    const { intake, options } = this.reading;
    const sample = records.map(({ properties }) => fieldsWithRoles({ properties }));
    return new FieldRoles(sample, options, (sentence) => intake.finding(sentence));
  }

  private add(record: LayerRecord): void {
    const { intake, options, hasSeveralLayers } = this.reading;
    const { title, crs } = this.records.layer;
    const where = `feature ${++this.count}${hasSeveralLayers ? ` of ${quote(title)}` : ''}`;
    const parts = partsOf(record.geometry);
    const { points, lines, areas } = parts;
    const first = points[0] ?? lines[0]?.[0] ?? areas[0]?.[0]?.[0];
    if (!first) return intake.skip(where, 'The feature has no geometry.');
    const isPoint = points.length === 1 && lines.length + areas.length === 0;
    if (isPoint || options.shapes) this.unnamed?.add(pairOf(first));
    const draftAt = (at: LonLat): Draft => this.draft(record, where, at, isPoint ? first[2] : 0);
    if (isPoint) this.placer.addPoint(pairOf(first), crs, draftAt);
    else this.placer.addShape(() => shapeOf(parts), crs, draftAt);
  }

  private draft(record: LayerRecord, where: string, [lon, lat]: LonLat, height = 0): Draft {
    const properties = withWholeNames(record.properties);
    const { fidColumn = '', set } = this.records.layer;
    const id = ROW_NUMBER.test(fidColumn) ? undefined : record.id?.toString();
    const repair = (reason: string): void => this.reading.intake.repair(where, reason);
    const content =
      this.exported?.contentOf(record, repair) ??
      readContent({ id, properties }, this.roles, { height });
    const uuid = this.exported ? undefined : ownUuid(properties);
    // A GIS copies the column along with a feature, so it is not always unique.
    const isFirst = uuid !== undefined && this.uuids.size < this.uuids.add(uuid).size;
    return {
      ...content,
      source: content.source ?? (isFirst && !content.id ? `uuid:${uuid}` : undefined),
      where,
      lat,
      lon,
      linked: this.reading.pictures.linksOf(set, properties, uuid),
    };
  }
}
