import type { ImportOptions, Need } from '../../../shared/exchange/options';
import { FormatError } from '../../error';
import { centreOf, type LonLat } from '../../records/centre';
import { looksProjected } from '../../records/crs';
import { quote } from '../../records/draft';
import type { Intake } from '../../records/intake';
import { axisOf, columnsNamed, firstAxisOf, ROLE_NAMES, type Axis } from '../columns/names';
import { cellAt, type Row } from '../sheet';
import type { Spot } from './cells';
import { columnsOf, spotIn, type Place } from './place';
import { projectionFor, type ToDegrees } from './projection';

/** How many rows showed something, and the first of them. */
class Tally {
  count = 0;
  example = '';

  add(describe: () => string): void {
    if (this.count++ === 0) this.example = describe();
  }
}

const ask = (need: Need, message: string): FormatError => new FormatError(message, { need });

/** Turns rows into degrees. Each row is `survey`ed, and `decide` is called, before any is located. */
export class Locator {
  private spots = 0;
  private readonly onGrid = new Tally();
  private readonly unordered = new Tally();
  private readonly swapped = new Tally();
  /** Pairs in which only that axis can be first, since the other number is beyond 90. */
  private readonly proof = { lat: new Tally(), lon: new Tally() };
  private firstAxis?: Axis;
  private readonly projections = new Map<string, ToDegrees | null>();
  private readonly names: string[];
  private readonly crsColumn?: number;
  private readonly headerCrs?: string;

  constructor(
    private readonly place: Place,
    headers: readonly string[],
    private readonly options: ImportOptions,
    private readonly intake: Intake,
  ) {
    this.names = columnsOf(place).map((column) => headers[column] ?? '');
    this.crsColumn = columnsNamed(headers, ROLE_NAMES.crs)[0];
    this.headerCrs = /EPSG[:_ ]?\d{4,6}/i.exec(this.names.join())?.[0].replace('_', ':');
    if ('position' in place) this.firstAxis = firstAxisOf(this.names[0] ?? '');
  }

  spotIn(row: Row): Spot | null {
    return spotIn(row, this.place);
  }

  /** The row's position as it is written. */
  quoted(row: Row): string {
    return columnsOf(this.place)
      .map((column) => quote(cellAt(row, column)))
      .join(', ');
  }

  survey(row: Row, spot: Spot, where: string): void {
    const example = (): string => `${this.quoted(row)} at ${where}`;
    const projection = this.projection(row, spot);
    const [x, y] = this.ordered(spot, [spot.first, spot.second]);
    this.spots++;
    if (projection?.isProjected) {
      if (projection.looksSwapped(x, y)) this.swapped.add(example);
    } else if (looksProjected(x, y)) this.onGrid.add(example);
    else if (!this.firstAxisOf(spot)) {
      this.unordered.add(example);
      if (Math.abs(x) > 90 !== Math.abs(y) > 90)
        this.proof[Math.abs(x) > 90 ? 'lon' : 'lat'].add(example);
    } else if (Math.abs(y) > 90 && Math.abs(y) <= 180 && Math.abs(x) <= 90)
      this.swapped.add(example);
  }

  /** Throws if the positions cannot be placed without asking. */
  decide(): void {
    const { onGrid, swapped, spots, place, options } = this;
    if (onGrid.count > 0 && onGrid.count * 2 >= spots)
      throw ask(
        'crs',
        `The coordinates are not degrees (${onGrid.example}), and no projected coordinate system (CRS) is named. Name it, such as EPSG:25832.`,
      );
    const isChosen =
      'position' in place ? options.axisOrder : options.columns?.lat && options.columns.lon;
    if (swapped.count * 2 > spots && !isChosen)
      throw 'position' in place
        ? ask(
            'axisOrder',
            `The numbers in ${swapped.example} fit only the other way round. Say which comes first.`,
          )
        : ask(
            'columns',
            `The columns ${this.names.map(quote).join(' and ')} seem to be swapped: ${swapped.example} fits only the other way round. Choose the columns for latitude and longitude.`,
          );
    if (this.unordered.count > 0) this.decideOrder();
    this.describeColumns();
  }

  private decideOrder(): void {
    const { proof, unordered } = this;
    const first = proof.lat.count > proof.lon.count ? 'lat' : 'lon';
    const against = proof[first === 'lat' ? 'lon' : 'lat'].count;
    // One mistyped number must not turn a whole file round.
    if (proof[first].count * 4 <= unordered.count || against * 20 > proof[first].count)
      throw ask(
        'axisOrder',
        `The position ${unordered.example} does not show whether latitude or longitude comes first. Say which does.`,
      );
    this.firstAxis = first;
    this.intake.finding(
      `Positions were read with the ${first === 'lat' ? 'latitude' : 'longitude'} first, as ${proof[first].example} shows.`,
    );
  }

  private describeColumns(): void {
    const { place, intake, options } = this;
    const isProjected = [...this.projections.values()].some((one) => one?.isProjected);
    const [lat = '', lon = ''] = this.names;
    if ('position' in place) {
      if (isProjected && !options.axisOrder && this.firstAxis !== 'lat')
        intake.finding(`${quote(lat)} was read with the easting first.`);
      return;
    }
    if (!options.columns?.lat && !axisOf(lat)?.isCertain) {
      const [x, y] = isProjected ? ['easting', 'northing'] : ['longitude', 'latitude'];
      intake.finding(`${quote(lon)} was read as the ${x}, and ${quote(lat)} as the ${y}.`);
    }
    if (place.lat.isNegative) intake.finding(`${quote(lat)} was read as degrees south.`);
    if (place.lon.isNegative) intake.finding(`${quote(lon)} was read as degrees west.`);
  }

  /** A shape's position is its centre. */
  locate(row: Row, spot: Spot): LonLat {
    const projection = this.projection(row, spot);
    const convert = (pair: LonLat): LonLat => {
      const point = this.ordered(spot, pair);
      return projection?.(...point) ?? point;
    };
    if (!spot.shape) return convert([spot.first, spot.second]);
    const { points, lines, areas } = spot.shape;
    return centreOf({
      points: points?.map(convert),
      lines: lines?.map((line) => line.map(convert)),
      areas: areas?.map((rings) => rings.map((ring) => ring.map(convert))),
    });
  }

  private firstAxisOf(spot: Spot): Axis | undefined {
    const { axisOrder } = this.options;
    if (!axisOrder || spot.isLettered || !('position' in this.place))
      return spot.firstAxis ?? this.firstAxis;
    return axisOrder === 'lat-lon' ? 'lat' : 'lon';
  }

  private ordered(spot: Spot, [first, second]: LonLat): LonLat {
    return this.firstAxisOf(spot) === 'lat' ? [second, first] : [first, second];
  }

  private projection(row: Row, spot: Spot): ToDegrees | null {
    // A CRS column beside degrees usually describes other columns.
    const inColumn = looksProjected(spot.first, spot.second) ? cellAt(row, this.crsColumn) : '';
    const name = this.options.crs ?? spot.crs ?? this.headerCrs ?? inColumn;
    if (name === '') return null;
    let projection = this.projections.get(name);
    if (projection === undefined) {
      this.projections.set(name, (projection = projectionFor(name)));
      if (projection) {
        this.intake.setCrs(name);
        this.intake.finding(projection.finding);
      }
    }
    return projection;
  }
}
