import { clampLatitude, projectX, projectY } from '../../shared/maps/mercator';
import type { Note } from '../../shared/notes/note';
import { toDegrees, type Position } from '../../shared/notes/position';

export { projectX, projectY };

/** In projected units. `left` and `right` may run past the world's edges. */
export interface Box {
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;
}

export interface Cluster {
  x: number;
  y: number;
  readonly slots: number[];
}

/**
 * Groups the notes in view by a grid fixed to the world. One pass over flat arrays takes a few
 * milliseconds for 100,000 notes, so there is no index to rebuild when notes or the search change.
 */
export class Clusterer {
  private readonly xs: number[] = [];
  private readonly ys: number[] = [];

  update(notes: readonly (Note | undefined)[], changed: Iterable<number>): void {
    while (this.xs.length < notes.length) {
      this.xs.push(NaN);
      this.ys.push(NaN);
    }
    for (const slot of changed) {
      const note = notes[slot];
      this.xs[slot] = note ? projectX(toDegrees(note.lon)) : NaN;
      this.ys[slot] = note ? projectY(toDegrees(note.lat)) : NaN;
    }
  }

  cluster(slots: readonly number[], box: Box, cellSize: number): Cluster[] {
    // Whole cells only, or the counts at the edges would change as the map is dragged.
    const firstColumn = Math.floor(box.left / cellSize);
    const firstRow = Math.floor(box.top / cellSize);
    const columns = Math.ceil(box.right / cellSize) - firstColumn;
    const rows = Math.ceil(box.bottom / cellSize) - firstRow;
    const left = firstColumn * cellSize;
    const cells = new Array<Cluster | undefined>(columns * rows);
    for (const slot of slots) {
      const y = this.ys[slot] ?? NaN;
      const unwrapped = this.xs[slot] ?? NaN;
      const x = unwrapped - Math.floor(unwrapped - left);
      const column = Math.floor(x / cellSize) - firstColumn;
      const row = Math.floor(y / cellSize) - firstRow;
      if (!(column < columns && row >= 0 && row < rows)) continue;
      const cell = (cells[row * columns + Math.max(column, 0)] ??= { x: 0, y: 0, slots: [] });
      cell.x += x;
      cell.y += y;
      cell.slots.push(slot);
    }
    const clusters = cells
      .filter((cell) => cell !== undefined)
      .map(({ x, y, slots }) => ({ x: x / slots.length, y: y / slots.length, slots }));
    return mergeNeighbours(clusters, cellSize * 0.8);
  }
}

/** Clusters on either side of a cell's edge would overlap; the larger takes the smaller in. */
function mergeNeighbours(clusters: Cluster[], reach: number): Cluster[] {
  const merged: Cluster[] = [];
  for (const cluster of clusters.sort((a, b) => b.slots.length - a.slots.length)) {
    const host = merged.find(
      ({ x, y }) => Math.abs(x - cluster.x) < reach && Math.abs(y - cluster.y) < reach,
    );
    if (!host) merged.push(cluster);
    else for (const slot of cluster.slots) host.slots.push(slot);
  }
  return merged;
}

/** West, south, east and north in degrees, going the short way round: east may pass 180. */
export function boundsOf(positions: readonly Position[]): [number, number, number, number] {
  let [west, east, south, north, shiftedWest, shiftedEast] = [180, -180, 90, -90, 360, 0];
  for (const position of positions) {
    const [lon, lat] = [toDegrees(position.lon), toDegrees(position.lat)];
    const shifted = lon < 0 ? lon + 360 : lon;
    [west, east] = [Math.min(west, lon), Math.max(east, lon)];
    [south, north] = [Math.min(south, lat), Math.max(north, lat)];
    [shiftedWest, shiftedEast] = [Math.min(shiftedWest, shifted), Math.max(shiftedEast, shifted)];
  }
  const crosses = east - west > 180 && shiftedEast - shiftedWest < 180;
  return crosses
    ? [shiftedWest, clampLatitude(south), shiftedEast, clampLatitude(north)]
    : [west, clampLatitude(south), east, clampLatitude(north)];
}
