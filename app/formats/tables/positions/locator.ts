import { centreWith, cornersOf, NOWHERE, type LonLat } from '../../records/centre';
import {
  coordinateSystem,
  findDatum,
  looksProjected,
  utmSystem,
  type CoordinateSystem,
} from '../../records/crs';
import { Conversions } from '../../records/systems/conversions';
import { cellAt, type Row } from '../sheet';
import type { Spot } from './cells';
import { hemisphereOf } from './grid-references';
import { eastingFirst, type Place } from './place';

/** A row, and what it says about its place. */
export interface Found {
  readonly row: Row;
  readonly spot: Spot;
}

export interface Located {
  /** In degrees, unless the numbers are on a grid that nothing names. A shape's is its centre. */
  readonly point: LonLat;
  readonly system: CoordinateSystem | null;
}

/** The names that together give a row's coordinate system. Empty ones say nothing. */
type Naming = readonly [crs: string, datum: string, zone: number, isSouth: boolean];

const NO_DATUM =
  /^(unknown|unk|not (recorded|known|given|specified|applicable)|none|geographic|decimal degrees|null|n\/?a|\W*)$/i;

const pairsOf = ({ first, second, shape }: Spot): LonLat[] =>
  shape ? cornersOf(shape) : [[first, second]];

/** Turns rows into degrees, each by the coordinate system that it, its table or the user names. */
export class Locator {
  /** Those that were needed so far, by their names. */
  readonly systems = new Map<string, CoordinateSystem>();
  readonly conversions = new Conversions();
  /** The first name that is no datum which Cairn knows. Its rows are taken as WGS 84. */
  unknownDatum: string | undefined;
  private readonly known = new Map<string, CoordinateSystem | null>();

  /** `crs` is the user's. */
  constructor(
    readonly place: Place,
    private readonly crs: string | undefined,
  ) {}

  async locate(found: readonly Found[]): Promise<Located[]> {
    const groups = new Map<CoordinateSystem | null, number[]>();
    for (const [index, one] of found.entries()) {
      const naming = this.namingOf(one);
      const key = naming.join('|');
      if (!this.known.has(key)) this.known.set(key, await this.systemOf(naming));
      const system = this.known.get(key) ?? null;
      if (!groups.get(system)?.push(index)) groups.set(system, [index]);
    }
    const located = new Array<Located>(found.length);
    for (const [system, indexes] of groups) {
      const spots = indexes.flatMap((index) => found[index]?.spot ?? []);
      const given = spots.flatMap((spot) =>
        pairsOf(spot).map((pair) => eastingFirst(spot, this.place, pair)),
      );
      const corners = system ? await system.toDegrees(given) : given;
      let at = 0;
      const next = (): LonLat => this.wrap(corners[at++] ?? NOWHERE);
      spots.forEach(({ shape }, nth) => {
        const point = shape ? centreWith(shape, next) : next();
        located[indexes[nth] ?? 0] = { point, system };
        if (system) this.conversions.add(system, point);
      });
    }
    return located;
  }

  private wrap(point: LonLat): LonLat {
    const [lon, lat] = point;
    return this.place.wraps && lon > 180 && lon <= 360 ? [lon - 360, lat] : point;
  }

  private namingOf({ row, spot }: Found): Naming {
    const { place, crs } = this;
    const inColumn = cellAt(row, place.datum);
    if (spot.zone) {
      const [, northing] = eastingFirst(spot, place, [spot.first, spot.second]);
      const isSouth = (hemisphereOf(spot.zone, northing) ?? place.hemisphere) === 'south';
      return ['', crs ?? place.crs ?? inColumn, spot.zone.number, isSouth];
    }
    const named = spot.reference ? (spot.crs ?? '') : (crs ?? spot.crs ?? place.crs);
    if (named !== undefined) return [named, '', 0, false];
    const isOnGrid = looksProjected(spot.first, spot.second) && !NO_DATUM.test(inColumn);
    return isOnGrid ? [inColumn, '', 0, false] : ['', inColumn, 0, false];
  }

  private async systemOf([
    crs,
    datumName,
    zone,
    isSouth,
  ]: Naming): Promise<CoordinateSystem | null> {
    const datum = NO_DATUM.test(datumName) ? undefined : await findDatum(datumName);
    // The code of a grid, beside degrees or a zone, describes other columns or says the same.
    if (!datum && !NO_DATUM.test(datumName) && !/^(EPSG\W*)?\d+$|UTM|^\+proj|\[/i.test(datumName))
      this.unknownDatum ??= datumName;
    const name = zone > 0 ? `UTM zone ${zone}${isSouth ? 'S' : 'N'}` : crs || datum;
    if (!name) return null;
    const system = await (zone > 0 ? utmSystem(zone, isSouth, datum) : coordinateSystem(name));
    if (system) this.systems.set(name, system);
    return system;
  }
}
