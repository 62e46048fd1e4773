import type { LonLat } from '../centre';
import type { CoordinateSystem } from '../crs';

/** Where each system's points fell, since a datum's shift is more exact in some places than in others. */
export class Conversions {
  /** One position from every square degree that has any. */
  private readonly places = new Map<CoordinateSystem, Map<number, LonLat>>();

  get systems(): CoordinateSystem[] {
    return [...this.places.keys()];
  }

  add(system: CoordinateSystem, at: LonLat): void {
    const seen = this.places.get(system) ?? new Map<number, LonLat>();
    this.places.set(system, seen);
    if (!Number.isNaN(at[0])) seen.set(Math.floor(at[0]) * 1000 + Math.floor(at[1]), at);
  }

  findings(): string[] {
    return [...this.places].map(([system, seen]) => system.findingFor([...seen.values()]));
  }
}
