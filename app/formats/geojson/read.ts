import { FormatError } from '../error';
import type { Reader, Source } from '../format';
import { isVersionUrl, Versions } from '../notes-api/versions';
import type { LonLat } from '../records/centre';
import { checkExportVersion, quote, type Draft } from '../records/draft';
import type { Intake } from '../records/intake';
import { Placer } from '../records/placer';
import { asObject, asText, parseJson, type Json, type JsonObject } from '../text/json';
import { isGeometry, listOf, pointOf, shapeOf, typeOf } from './geometry';
import { readContent } from './properties';

const isJson = (head: string): boolean => /^\p{Cc}?(\{\s*("|\}|$)|\[\s*[{\]])/u.test(head);

/** One reader takes all of these. They are told apart only to be named in the report. */
const dialect = (name: string, extensions: string[], sign: RegExp): Reader => ({
  name,
  extensions,
  recognises: ({ head }) => isJson(head) && sign.test(head),
  read,
});

export const geojsonReaders: readonly Reader[] = [
  dialect('uMap', ['umap'], /"type"\s*:\s*"umap"/),
  dialect('Notes API JSON', [], /"(comment|reopen)_url"\s*:/),
  dialect('GeoJSON by lines', ['geojsonl', 'geojsons', 'ndjson', 'jsonl'], /^\p{Cc}|^.*\}\s+\{/u),
  dialect('GeoJSON', ['geojson', 'json'], /^/),
];

function isFeature(value: Json): boolean {
  const object = asObject(value);
  const type = typeOf(object);
  if (type === 'umap' || type === 'featurecollection') return false;
  return type === 'feature' || isGeometry(type) || 'geometry' in object;
}

async function* read(source: Source, intake: Intake): AsyncGenerator<void> {
  const crs = source.options.crs ? undefined : await findCrs(source);
  const placer = new Placer(intake, source.options);
  const features = new Features(intake, placer, crs);
  let roots = 0;
  const steps = parseJson(source.text(), {
    list: 'features',
    item: (feature, line) => features.add(feature, line),
    member(key, value): void {
      if (key === 'cairn_format') checkExportVersion(asText(value));
    },
    root(value, line): void {
      const root = asObject(value);
      const isFirst = roots++ === 0;
      if (isFeature(value)) features.add(value, line);
      else if (!isFirst)
        throw new FormatError(
          `More text follows the end of the JSON at line ${line}. Remove it, or put all features in one FeatureCollection.`,
        );
      else if (typeOf(root) === 'umap') features.addLayers(root);
      else if (Array.isArray(value) && value.some(isFeature))
        for (const feature of value) features.add(feature);
      else if (typeOf(root) !== 'featurecollection' || !Array.isArray(root.features))
        throw new FormatError(
          'The file is JSON but not GeoJSON: it is no FeatureCollection, Feature or geometry. Export it as GeoJSON.',
        );
    },
    repair: (where, reason) => intake.repair(where, reason),
  });
  yield* placer.follow(steps);
  features.finish();
}

/** The `crs` may follow the features that it applies to, so it is looked for first. */
async function findCrs(source: Source): Promise<Json | undefined> {
  if (!(await mentions(source, '"crs"'))) return undefined;
  const found: Json[] = [];
  const steps = parseJson(source.preview(), {
    list: 'features',
    member(key, value): void {
      if (key === 'crs') found.push(value);
    },
    root: () => found.push(null),
  });
  for (let done = false; !done && found.length === 0;) done = (await steps.next()).done === true;
  await steps.return(undefined);
  return found[0];
}

async function mentions(source: Source, word: string): Promise<boolean> {
  let tail = '';
  for await (const chunk of source.preview()) {
    if ((tail + chunk).includes(word)) return true;
    tail = chunk.slice(-word.length);
  }
  return false;
}

function crsName(crs: Json | undefined): string | undefined {
  if (!crs) return undefined;
  const { name, code, href } = asObject(asObject(crs).properties);
  return code ? `EPSG:${asText(code) ?? ''}` : asText(name ?? href ?? crs);
}

class Features {
  private count = 0;
  private readonly versions: Versions;

  constructor(
    private readonly intake: Intake,
    private readonly placer: Placer,
    private readonly crs: Json | undefined,
  ) {
    this.versions = new Versions(intake);
  }

  add(value: Json, line?: number, layer?: string): void {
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
    const draftAt = ([lon, lat]: LonLat, height?: number): Draft => {
      const content = readContent(item);
      const tags = [...content.tags];
      if (height && !tags.some(([key]) => key === 'ele')) tags.push(['ele', String(height)]);
      if (layer && !tags.some(([key]) => key === 'folder')) tags.push(['folder', layer]);
      return { ...content, where, lat, lon, tags };
    };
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

  finish(): void {
    this.placer.check();
    this.versions.finish();
  }
}
