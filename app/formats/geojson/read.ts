import { FormatError } from '../error';
import type { Reader, Source } from '../format';
import { looksProjected, projectionFor, SAVE_AS_WGS84, type ToDegrees } from '../records/crs';
import { checkExportVersion, parseDecimal, quote } from '../records/draft';
import type { Intake } from '../records/intake';
import { normalWord } from '../records/thread';
import { asObject, asText, parseJson, type Json, type JsonObject } from '../text/json';
import { readContent } from './properties';

const SHAPE = /^(multipoint|(multi)?(linestring|polygon)|geometrycollection)$/;

export const geojsonReader: Reader = {
  name: 'GeoJSON',
  extensions: ['geojson', 'json'],
  recognises: ({ head }) => /^(\{\s*("|\}|$)|\[\s*[{\]])/.test(head),
  read,
};

const typeOf = (object: JsonObject): string => normalWord(asText(object.type));

const isGeometry = (type: string): boolean => type === 'point' || SHAPE.test(type);

async function* read(source: Source, intake: Intake): AsyncGenerator<void> {
  const features = new Features(intake, await findCrs(source));
  yield* parseJson(source.text(), {
    list: 'features',
    item: (feature, line) => features.add(asObject(feature), line),
    member(key, value): void {
      if (key === 'cairn_format') checkExportVersion(asText(value));
    },
    root(value, line): void {
      const root = asObject(value);
      const type = typeOf(root);
      if (type === 'feature' || isGeometry(type)) features.add(root, line);
      else if (type !== 'featurecollection' || !Array.isArray(root.features))
        throw new FormatError(
          'The file is JSON but not GeoJSON: it is no FeatureCollection, Feature or geometry. Export it as GeoJSON.',
        );
    },
    repair: (where, reason) => intake.repair(where, reason),
  });
  features.checkUnits();
}

/** The `crs` may follow the features that it applies to, so it is looked for first. */
async function findCrs(source: Source): Promise<Json | undefined> {
  if (!(await mentions(source, '"crs"'))) return undefined;
  let crs: Json | undefined;
  const steps = parseJson(source.preview(), {
    list: 'features',
    member(key, value): void {
      if (key === 'crs') crs = value;
    },
  });
  for (let done = false; !done && crs === undefined;) done = (await steps.next()).done === true;
  return crs;
}

async function mentions(source: Source, word: string): Promise<boolean> {
  let tail = '';
  for await (const chunk of source.preview()) {
    if ((tail + chunk).includes(word)) return true;
    tail = chunk.slice(-word.length);
  }
  return false;
}

function crsName(crs: Json): string {
  const { name, code, href } = asObject(asObject(crs).properties);
  return code ? `EPSG:${asText(code) ?? ''}` : (asText(name ?? href ?? crs) ?? '');
}

class Features {
  private count = 0;
  private inDegrees = 0;
  private inMetres = 0;
  private firstInMetres = '';
  private readonly projections = new Map<string, ToDegrees | null>();

  constructor(
    private readonly intake: Intake,
    private readonly crs: Json | undefined,
  ) {}

  add(item: JsonObject, line: number): void {
    const where = `feature ${++this.count} (line ${line})`;
    const geometry = isGeometry(typeOf(item)) ? item : asObject(item.geometry);
    const type = typeOf(geometry);
    if (SHAPE.test(type)) return this.intake.addShape();
    if (type !== 'point')
      return this.intake.skip(
        where,
        type ? `The geometry ${quote(type)} is unknown.` : 'The feature has no geometry.',
      );

    const numbers = Array.isArray(geometry.coordinates) ? geometry.coordinates.map(asText) : [];
    const [x = NaN, y = NaN, height] = numbers.map((text) => parseDecimal(text));
    const project = this.projection(geometry.crs ?? item.crs ?? this.crs);
    const [lon, lat] = project?.(x, y) ?? [x, y];
    if (!looksProjected(lon, lat)) this.inDegrees++;
    else if (this.inMetres++ === 0) this.firstInMetres = `${x}, ${y} in ${where}`;

    const content = readContent(item);
    const keepsHeight = height && !content.tags.some(([key]) => key === 'ele');
    const tags = keepsHeight ? [...content.tags, ['ele', String(height)] as const] : content.tags;
    this.intake.add({ ...content, where, lat, lon, tags });
  }

  /** A stray point is skipped, but when half are far off the globe the rest cannot be trusted. */
  checkUnits(): void {
    if (this.inMetres > 0 && this.inMetres >= this.inDegrees)
      throw new FormatError(
        `The coordinates are not degrees (${this.firstInMetres}), and the file names no projected coordinate system (CRS). ${SAVE_AS_WGS84}`,
      );
  }

  private projection(crs: Json | undefined): ToDegrees | null | undefined {
    if (!crs) return null;
    const name = crsName(crs);
    if (!this.projections.has(name)) this.projections.set(name, projectionFor(name));
    return this.projections.get(name);
  }
}
