import { FormatError } from '../error';
import type { Reader, Source } from '../format';
import { isJson } from '../json/outline';
import { checkExportVersion } from '../records/draft';
import type { Intake } from '../records/intake';
import { mentions } from '../text/decode';
import { asObject, asText, parseJson, type Json } from '../text/json';
import { Features } from './features';
import { isGeometry, typeOf } from './geometry';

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
  const features = new Features(intake, source.options, crs);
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
  yield* features.follow(steps);
}

/** The `crs` may follow the features that it applies to, so it is looked for first. */
async function findCrs(source: Source): Promise<Json | undefined> {
  if (!(await mentions(source.preview(), /"crs"/))) return undefined;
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
