import type { ImportOptions } from '../../shared/exchange/options';
import type { Tag } from '../../shared/notes/tags';
import { plural } from '../../shared/notes/text';
import { FormatError } from '../error';
import type { LonLat } from './centre';
import { looksProjected, projectionFor, type ToDegrees } from './crs';
import { parseDecimal, type Draft } from './draft';
import { findField } from './fields';
import type { Intake } from './intake';

const LATITUDE = ['lat', 'latitude'];
const LONGITUDE = ['lon', 'lng', 'long', 'longitude'];

/** For formats that give a position as a pair, x first, which people get wrong in two ways. */
export class Placer {
  private readonly projections = new Map<string, ToDegrees | null>();
  private count = 0;
  /** The numbers of the feature in hand, if they fit their grid only the other way round. */
  private offGrid?: string;
  private readonly inMetres = { count: 0, first: '' };
  private readonly swapped = { count: 0, first: '' };

  constructor(
    private readonly intake: Intake,
    private readonly options: ImportOptions,
  ) {}

  /** `named` is the coordinate system that the file names. */
  toLonLat(first: number, second: number, named?: string): LonLat {
    const { axisOrder, crs = named } = this.options;
    const [x, y] = axisOrder === 'lat-lon' ? [second, first] : [first, second];
    const project = crs ? this.projection(crs) : undefined;
    if (project?.looksSwapped(x, y)) this.offGrid = `${x}, ${y}`;
    return project?.(x, y) ?? [x, y];
  }

  /** Takes note of a draft's position, and passes the draft on. */
  watch(draft: Draft): Draft {
    const { lat, lon, where, tags } = draft;
    const { offGrid } = this;
    this.offGrid = undefined;
    if (!offGrid && Number.isNaN(lat + lon)) return draft;
    this.count++;
    const isSwapped = offGrid !== undefined || looksSwapped(lat, lon, tags);
    const doubt = isSwapped ? this.swapped : looksProjected(lon, lat) && this.inMetres;
    if (doubt && doubt.count++ === 0) doubt.first = `${offGrid ?? `${lon}, ${lat}`} in ${where}`;
    return draft;
  }

  /** A stray point is skipped, but when many are wrong the rest cannot be trusted. */
  check(): void {
    const { inMetres, swapped, count, options, intake } = this;
    if (inMetres.count > 0 && inMetres.count * 2 >= count)
      throw new FormatError(
        `The coordinates are not degrees (${inMetres.first}), and no projected coordinate system (CRS) is named. Name the one that the file uses, such as EPSG:25832.`,
        { need: 'crs' },
      );
    if (options.axisOrder === 'lat-lon')
      intake.finding('Read latitude before longitude, as asked.');
    if (swapped.count === 0) return;
    const doubt = `Latitude and longitude look swapped in ${plural(swapped.count, 'position')} of ${count}, such as ${swapped.first}.`;
    if (options.axisOrder || swapped.count * 10 < count) return intake.finding(doubt);
    throw new FormatError(`${doubt} Say which of the two comes first.`, { need: 'axisOrder' });
  }

  private projection(name: string): ToDegrees | null | undefined {
    if (!this.projections.has(name)) {
      const project = projectionFor(name);
      this.projections.set(name, project);
      if (project) {
        this.intake.setCrs(name);
        this.intake.finding(project.finding);
      }
    }
    return this.projections.get(name);
  }
}

/** It is on the globe only the other way round, or its own fields have it the other way round. */
function looksSwapped(lat: number, lon: number, tags: readonly Tag[]): boolean {
  if (Math.abs(lat) > 90) return Math.abs(lat) <= 180 && Math.abs(lon) <= 90;
  const says = (keys: readonly string[], degrees: number): boolean =>
    Math.abs(parseDecimal(findField(tags, keys)?.[1]) - degrees) < 0.001;
  return says(LATITUDE, lon) && says(LONGITUDE, lat) && !says(LATITUDE, lat);
}
