import { toDegrees } from '../../shared/notes/position';
import type { OutgoingNote } from '../format';

/** West, south, east and north, in degrees. */
export type Extent = readonly [number, number, number, number];

export const WGS84_WKT =
  'GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433],AUTHORITY["EPSG","4326"]]';

/** Of `name` and `Name`, the first comes first. */
function byName(a: string, b: string): number {
  const [first, second] = [a.toLowerCase(), b.toLowerCase()];
  return (first === second ? a > b : first < second) ? -1 : 1;
}

/** What a layer's header has to know of all its notes. */
export class Survey {
  count = 0;
  extent?: Extent;
  private readonly uses = new Map<string, number>();

  add(note: OutgoingNote): void {
    const [x, y] = [toDegrees(note.lon), toDegrees(note.lat)];
    const [west, south, east, north] = this.extent ?? [x, y, x, y];
    this.extent = [Math.min(west, x), Math.min(south, y), Math.max(east, x), Math.max(north, y)];
    this.count++;
    for (const [key] of note.tags) this.uses.set(key, this.usesOf(key) + 1);
  }

  usesOf(key: string): number {
    return this.uses.get(key) ?? 0;
  }

  /** The most used first, since those have the first claim to a column and to a name. */
  keys(): string[] {
    return [...this.uses.keys()].sort((a, b) => this.usesOf(b) - this.usesOf(a) || byName(a, b));
  }
}

/** Takes the first name that no other column has in any letter case. `taken` is in lower case. */
export function claimName(taken: Set<string>, candidate: (attempt: number) => string): string {
  for (let attempt = 0; ; attempt++) {
    const name = candidate(attempt);
    if (taken.has(name.toLowerCase())) continue;
    taken.add(name.toLowerCase());
    return name;
  }
}
