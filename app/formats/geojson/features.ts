import type { ImportOptions } from '../../shared/exchange/options';
import { isVersionUrl, Versions } from '../notes-api/versions';
import type { LonLat } from '../records/centre';
import { quote, type Draft } from '../records/draft';
import { FieldRoles } from '../records/field-roles';
import type { Intake } from '../records/intake';
import { Placer } from '../records/placer';
import { asObject, asText, type Json, type JsonObject } from '../text/json';
import { isGeometry, listOf, pointOf, shapeOf, typeOf } from './geometry';
import { fieldsWithRoles, readContent } from './properties';

/** So many features wait until their fields' roles are decided. */
const SAMPLE_SIZE = 200;

function crsName(crs: Json | undefined): string | undefined {
  if (!crs) return undefined;
  const { name, code, href } = asObject(asObject(crs).properties);
  return code ? `EPSG:${asText(code) ?? ''}` : asText(name ?? href ?? crs);
}

/** Turns GeoJSON's features into drafts. */
export class Features {
  private count = 0;
  private readonly placer: Placer;
  private readonly versions: Versions;
  private readonly waiting: Parameters<Features['add']>[] = [];
  private roles?: FieldRoles;

  constructor(
    private readonly intake: Intake,
    private readonly options: ImportOptions,
    private readonly crs: Json | undefined,
  ) {
    this.placer = new Placer(intake, options);
    this.versions = new Versions(intake);
  }

  /** `steps` are those of a parser that calls `add`. */
  async *follow(steps: AsyncIterable<void>): AsyncGenerator<void> {
    yield* this.placer.follow(steps);
    this.decideRoles();
    await this.placer.flush();
    this.placer.check();
    this.versions.finish();
  }

  add(value: Json, line?: number, layer?: string): void {
    const { roles } = this;
    if (!roles) {
      if (this.waiting.push([value, line, layer]) === SAMPLE_SIZE) this.decideRoles();
      return;
    }
    const item = asObject(value);
    const where = `feature ${++this.count}${line ? ` (line ${line})` : ''}`;
    const geometry = isGeometry(typeOf(item)) ? item : asObject(item.geometry);
    const type = typeOf(geometry);
    if (!isGeometry(type))
      return this.intake.skip(
        where,
        type ? `The geometry ${quote(type)} is unknown.` : 'The feature has no geometry.',
      );

    const crs = crsName(geometry.crs ?? item.crs ?? this.crs);
    const draftAt = ([lon, lat]: LonLat, height?: number): Draft => ({
      ...readContent(item, roles, { height, layer }),
      where,
      lat,
      lon,
    });
    const point = pointOf(geometry);
    if (!point) return this.placer.addShape(() => shapeOf(geometry), crs, draftAt);
    const [x = NaN, y = NaN, height] = point;
    const add = (draft: Draft): void => {
      const isVersion =
        draft.source && !draft.id && isVersionUrl(asText(asObject(item.properties).url));
      (isVersion ? this.versions : this.intake).add(draft);
    };
    this.placer.addPoint([x, y], crs, (at) => draftAt(at, height), add);
  }

  /** A uMap's own geometry is the centre of the map. */
  addLayers(parent: JsonObject): void {
    for (const layer of listOf(parent.layers).map(asObject)) {
      const { name, remoteData } = asObject(
        layer._umap_options ?? layer._storage ?? layer.properties,
      );
      if (asObject(remoteData).url)
        this.intake.skip(
          `layer ${quote(asText(name) ?? '')}`,
          'Its features are on the web, not in the file.',
        );
      for (const feature of listOf(layer.features)) this.add(feature, undefined, asText(name));
      this.addLayers(layer);
    }
  }

  private decideRoles(): void {
    const waiting = this.waiting.splice(0);
    const sample = waiting.map(([feature]) => fieldsWithRoles(asObject(feature)));
    this.roles ??= new FieldRoles(sample, this.options, (text) => this.intake.finding(text));
    for (const feature of waiting) this.add(...feature);
  }
}
