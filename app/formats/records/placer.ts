import type { ImportOptions } from '../../shared/exchange/options';
import type { Tag } from '../../shared/notes/tags';
import { plural } from '../../shared/notes/text';
import { FormatError } from '../error';
import { centreWith, cornersOf, fitsGlobe, NOWHERE, swap, type LonLat, type Shape } from './centre';
import { coordinateSystem, looksProjected, type CoordinateSystem } from './crs';
import { parseDecimal, type Draft } from './draft';
import { findField } from './fields';
import type { Intake } from './intake';
import { Conversions } from './systems/conversions';
import { isDegrees } from './systems/names';

const LATITUDE = ['lat', 'latitude'];
const LONGITUDE = ['lon', 'lng', 'long', 'longitude'];

type Doubt = 'swapped' | 'inMetres' | 'inDegrees' | 'outside';
type DraftAt = (position: LonLat) => Draft;

/** A feature that waits for PROJ, which is quick only with many points at once. */
interface Waiting {
  readonly crs: string | undefined;
  /** As the file has them, easting first. */
  readonly points: readonly LonLat[];
  finish(degrees: readonly LonLat[], doubt?: Doubt): void;
}

/** For formats that give a position as a pair, x first, in a coordinate system that they may name. */
export class Placer {
  private waiting: Waiting[] = [];
  private count = 0;
  private readonly doubts = new Map<Doubt, { count: number; readonly first: string }>();
  private readonly conversions = new Conversions();
  private lastCrs?: { readonly name: string; readonly isDegrees: boolean };

  constructor(
    private readonly intake: Intake,
    private readonly options: ImportOptions,
  ) {}

  /** `named` is the coordinate system that the file names. The note may wait until `flush`. */
  addPoint(
    point: LonLat,
    named: string | undefined,
    draftAt: DraftAt,
    add = (draft: Draft): void => this.intake.add(draft),
  ): void {
    this.place([point], named, ([at = point], given, doubt) =>
      add(this.watch(draftAt(at), given, doubt)),
    );
  }

  /** `shapeOf` is asked only if shapes become notes. */
  addShape(shapeOf: () => Shape, named: string | undefined, draftAt: DraftAt): void {
    const shape = this.options.shapes ? shapeOf() : {};
    this.place(cornersOf(shape), named, (degrees, given, doubt) => {
      let at = 0;
      const centre = centreWith(shape, () => degrees[at++] ?? NOWHERE);
      this.intake.addShape(() => this.watch(draftAt(centre), given, doubt));
    });
  }

  /** Passes a reader's steps on, each once its features are placed. */
  async *follow(steps: AsyncIterable<void>): AsyncGenerator<void> {
    for await (const step of steps) {
      await this.flush();
      yield step;
    }
    await this.flush();
  }

  async flush(): Promise<void> {
    const { waiting } = this;
    this.waiting = [];
    for (let start = 0, end = 1; start < waiting.length; start = end++) {
      const crs = waiting[start]?.crs;
      while (end < waiting.length && waiting[end]?.crs === crs) end++;
      const system = crs === undefined ? null : await coordinateSystem(crs);
      const run = waiting.slice(start, end);
      if (system) await this.convert(run, system);
      else for (const feature of run) feature.finish(feature.points);
    }
  }

  /** A stray point is only remarked on, but when many are wrong the rest cannot be trusted. */
  check(): void {
    const { doubts, count, options, intake, conversions } = this;
    for (const finding of conversions.findings()) intake.finding(finding);
    const names = conversions.systems.map(({ name }) => name).join(' or ');
    const [inMetres, inDegrees] = [doubts.get('inMetres'), doubts.get('inDegrees')];
    if (inMetres && inMetres.count * 2 >= count)
      throw new FormatError(
        `The coordinates are not degrees (${inMetres.first}), and no projected coordinate system (CRS) is named. Name the one that the file uses, such as EPSG:25832.`,
        { need: 'crs' },
      );
    if (inDegrees && inDegrees.count * 2 >= count)
      throw new FormatError(
        `The coordinate system is named as ${names}, but ${inDegrees.first} looks like degrees. Name the one that the file uses, such as EPSG:4326 for WGS 84.`,
        { need: 'crs' },
      );
    if (options.axisOrder === 'lat-lon')
      intake.finding('Read latitude before longitude, as asked.');
    const raise = (doubt: Doubt, what: string, need: 'crs' | 'axisOrder', way: string): void => {
      const found = doubts.get(doubt);
      if (!found) return;
      const sentence = `${what} in ${plural(found.count, 'position')} of ${count}, such as ${found.first}.`;
      if (options[need] || found.count * 10 < count) return intake.finding(sentence);
      throw new FormatError(`${sentence} ${way}`, { need });
    };
    const nameIt = 'Name the coordinate system that the file uses, or the same one to confirm it.';
    raise(
      'swapped',
      'Latitude and longitude look swapped',
      'axisOrder',
      'Say which of the two comes first.',
    );
    raise('inDegrees', `The numbers look like degrees and not like ${names}`, 'crs', nameIt);
    raise('outside', `The numbers lead far outside the area of ${names}`, 'crs', nameIt);
  }

  private place(
    pairs: readonly LonLat[],
    named: string | undefined,
    finish: (degrees: readonly LonLat[], given?: LonLat, doubt?: Doubt) => void,
  ): void {
    const { axisOrder, crs: name = named } = this.options;
    const points = axisOrder === 'lat-lon' ? pairs.map(swap) : pairs;
    const crs = name && points.length > 0 && !this.isDegrees(name) ? name : undefined;
    if (crs === undefined && this.waiting.length === 0) return finish(points);
    this.waiting.push({
      crs: points.length > 0 ? crs : this.waiting.at(-1)?.crs,
      points,
      finish: (degrees, doubt) => finish(degrees, crs ? points[0] : undefined, doubt),
    });
  }

  private isDegrees(name: string): boolean {
    if (this.lastCrs?.name !== name) this.lastCrs = { name, isDegrees: isDegrees(name) };
    return this.lastCrs.isDegrees;
  }

  private async convert(run: readonly Waiting[], system: CoordinateSystem): Promise<void> {
    const all = await system.toDegrees(run.flatMap(({ points }) => points));
    let start = 0;
    const features = run.map((feature) => {
      const degrees = all.slice(start, (start += feature.points.length));
      const [given = NOWHERE, at = NOWHERE] = [feature.points[0], degrees[0]];
      return { feature, degrees, given, at, doubt: this.doubtAbout(given, at, system) };
    });
    const strays = features.filter(({ doubt }) => doubt === 'outside');
    const turned = await system.toDegrees(strays.map(({ given }) => swap(given)));
    strays.forEach((stray, index) => {
      if (system.covers(turned[index] ?? NOWHERE)) stray.doubt = 'swapped';
    });
    this.intake.setCrs(run[0]?.crs ?? system.name);
    for (const { feature, degrees, at, doubt } of features) {
      this.conversions.add(system, at);
      feature.finish(degrees, doubt);
    }
  }

  private doubtAbout([x, y]: LonLat, at: LonLat, system: CoordinateSystem): Doubt | undefined {
    if (Number.isNaN(x + y)) return undefined;
    if (!system.isProjected && looksProjected(x, y)) return 'inMetres';
    const mayBeSmall = !system.isProjected || (system.isSiteGrid && this.options.crs);
    if (!mayBeSmall && fitsGlobe([x, y])) return 'inDegrees';
    return system.covers(at) ? undefined : 'outside';
  }

  /** Takes note of a draft's position, and passes the draft on. */
  private watch(draft: Draft, given?: LonLat, known?: Doubt): Draft {
    const { lat, lon, where } = draft;
    // In Cairn's own exports a `lat` is only a tag, and may be from before the note was put right.
    const tags = draft.id ? [] : draft.tags;
    if (!known && Number.isNaN(lat + lon)) return draft;
    this.count++;
    const doubt =
      known ?? (looksSwapped(lat, lon, tags) ? 'swapped' : looksProjected(lon, lat) && 'inMetres');
    if (!doubt) return draft;
    const found = this.doubts.get(doubt);
    if (found) found.count++;
    else
      this.doubts.set(doubt, {
        count: 1,
        first: `${(given ?? [lon, lat]).join(', ')} in ${where}`,
      });
    return draft;
  }
}

/** It is on the globe only the other way round, or its own fields have it the other way round. */
function looksSwapped(lat: number, lon: number, tags: readonly Tag[]): boolean {
  if (Math.abs(lat) > 90) return Math.abs(lat) <= 180 && Math.abs(lon) <= 90;
  const says = (keys: readonly string[], degrees: number): boolean =>
    Math.abs(parseDecimal(findField(tags, keys)?.[1]) - degrees) < 0.001;
  return says(LATITUDE, lon) && says(LONGITUDE, lat) && !says(LATITUDE, lat);
}
