import { FormatError } from '../error';
import type { LonLat } from '../records/centre';
import { quote } from '../records/draft';
import type { Intake } from '../records/intake';
import { loadCountries } from '../world/countries';
import { Sample } from '../world/sample';
import { DXF, SHAPEFILE } from './kinds';
import type { OpenLayer } from './open';

/** No site is this small in metres. */
const [CLOSE_SPAN, LOCAL_SPAN] = [0.5, 2];
const SAMPLE = 200;

/** Metres are measured to a millimetre at best, which in degrees would be a hundred metres. */
const isFine = (number: number): boolean => Math.abs(number - Number(number.toFixed(3))) > 1e-9;

const shown = (point: LonLat): string => point.map((one) => Number(one.toPrecision(9))).join(', ');

/** A site's grid is measured coarsely, counts up from its corner, and has no regard for coasts. */
async function looksLikeDegrees(points: readonly LonLat[]): Promise<boolean> {
  const [xs, ys] = [points.map(([x]) => x), points.map(([, y]) => y)];
  const span = Math.max(...[xs, ys].map((all) => Math.max(...all) - Math.min(...all)));
  const isClose = span > 0 && span < CLOSE_SPAN;
  const fine = points.filter((point) => point.some(isFine));
  if (!isClose && fine.length * 2 < points.length) return false;
  if (span < LOCAL_SPAN) return points.every((point) => Math.hypot(...point) > LOCAL_SPAN);
  if (points.every((point) => Math.min(...point) >= 0)) return false;
  const countries = await loadCountries();
  const onLand = points.filter((point) => countries.nearest(point).kilometres === 0);
  return onLand.length >= points.length * 0.9;
}

/** Judges the numbers of a layer that names no coordinate system: they are degrees, or Cairn asks. */
export class UnnamedSystem {
  private readonly sample = new Sample<LonLat>(SAMPLE);

  constructor(private readonly layer: OpenLayer) {}

  add(point: LonLat): void {
    const [x, y] = point;
    if (this.layer.set.kind === DXF) throw this.ask(`Its first position is ${shown(point)}.`);
    if (Math.abs(x) > 180 || Math.abs(y) > 90)
      throw this.ask(`Numbers like ${shown(point)} are not degrees.`);
    this.sample.add(point);
  }

  async check(intake: Intake): Promise<void> {
    const points = this.sample.items;
    if (!points[0]) return;
    if (!(await looksLikeDegrees(points)))
      throw this.ask(
        `Numbers like ${shown(points[0])} may be degrees (EPSG:4326) or metres on a site’s own grid.`,
      );
    intake.setCrs('EPSG:4326');
    intake.finding(`${this.lack()} Its numbers look like degrees, and were read as WGS 84.`);
  }

  private lack(): string {
    const { set, title } = this.layer;
    if (set.kind === DXF) return 'A drawing names no coordinate system (CRS).';
    const because =
      set.kind === SHAPEFILE && !set.files.has('prj') ? 'has no .prj file, and so ' : '';
    return `${quote(title)} ${because}names no coordinate system (CRS).`;
  }

  private ask(doubt: string): FormatError {
    return new FormatError(
      `${this.lack()} ${doubt} Name the one that it uses, such as EPSG:25832.`,
      { need: 'crs' },
    );
  }
}
