import type { GeoJSONSource, Map as MapLibre, Point } from 'maplibre-gl';
import { projectX, projectY, unprojectX, unprojectY } from '../../shared/maps/mercator';
import type { Note } from '../../shared/notes/note';
import { toDegrees, type Position } from '../../shared/notes/position';
import type { App } from '../shell/app';
import { Clusterer, type Cluster } from './clusters';
import { ensureRing, type Colouring } from './colouring';
import { gridLines } from './grid';

const WORLD_PIXELS = 512;
const CELL_PIXELS = 44;
/** Close up, only pins that would cover each other are grouped. */
const CLOSE_ZOOM = 16;
const CLOSE_CELL_PIXELS = 22;
const HIT_PIXELS = 6;

const COMPACT = new Intl.NumberFormat('en', { notation: 'compact' });

export const toLngLat = ({ lon, lat }: Position): [number, number] => [
  toDegrees(lon),
  toDegrees(lat),
];

const point = (coordinates: [number, number], properties: object): GeoJSON.Feature => ({
  type: 'Feature',
  geometry: { type: 'Point', coordinates },
  properties,
});

/** Draws the listed notes as pins and clusters, and tells which lie under the pointer. */
export class Pins {
  /** Where the selected note is drawn while it is being dragged. */
  dragged: Position | undefined;
  /** Without one, pins are coloured by status. */
  colouring: Colouring | undefined;
  private readonly clusterer = new Clusterer();
  private readonly shown = new WeakMap<GeoJSONSource, string>();
  private clusters: Cluster[] = [];

  constructor(
    private readonly map: MapLibre,
    private readonly app: App,
  ) {
    this.notesChanged(app.store.view.all.keys());
  }

  notesChanged(slots: Iterable<number>): void {
    this.clusterer.update(this.app.store.view.all, slots);
  }

  regroup(): void {
    const bounds = this.map.getBounds();
    const zoom = Math.round(this.map.getZoom());
    const cell =
      (zoom >= CLOSE_ZOOM ? CLOSE_CELL_PIXELS : CELL_PIXELS) / (WORLD_PIXELS * 2 ** zoom);
    const margin = cell * 3;
    const box = {
      left: projectX(bounds.getWest()) - margin,
      right: projectX(bounds.getEast()) + margin,
      top: projectY(bounds.getNorth()) - margin,
      bottom: projectY(bounds.getSouth()) + margin,
    };
    this.clusters = this.clusterer.cluster(this.app.results.slots, box, cell);
    this.show('grid', gridLines(bounds, zoom));
    this.draw();
  }

  draw(): void {
    if (!this.source('notes')) return;
    const { selection } = this.app;
    const active = selection.isMany ? undefined : selection.active;
    const features = this.clusters.flatMap((cluster) => this.featureOf(cluster, active) ?? []);
    if (active)
      features.push(
        point(toLngLat(this.dragged ?? active), {
          kind: 'active',
          status: active.status,
          colour: this.colouring?.colourOf(active),
        }),
      );
    this.show('notes', { type: 'FeatureCollection', features });
  }

  private featureOf(
    { x, y, slots }: Cluster,
    active: Note | undefined,
  ): GeoJSON.Feature | undefined {
    const { store, selection } = this.app;
    const at: [number, number] = [unprojectX(x - Math.floor(x)), unprojectY(y)];
    const selected = selection.isMany && slots.some((slot) => selection.slots.has(slot));
    if (slots.length > 1) {
      const ring = this.colouring?.ringOf(slots, store.view.all);
      if (ring) ensureRing(this.map, ring);
      return point(at, {
        kind: 'cluster',
        x,
        y,
        selected,
        ring,
        count: slots.length,
        label: COMPACT.format(slots.length),
      });
    }
    const note = store.view.all[slots[0] ?? -1];
    if (!note || note === active) return undefined;
    return point(at, {
      kind: 'pin',
      x,
      y,
      selected,
      status: note.status,
      colour: this.colouring?.colourOf(note),
    });
  }

  isOnActive(at: Point): boolean {
    return this.featuresAt(at, ['active']).length > 0;
  }

  /** The notes of the pin or cluster at a point of the screen. */
  notesAt(at: Point): Note[] {
    const [feature] = this.featuresAt(at, ['pins', 'clusters']);
    const cluster =
      feature &&
      this.clusters.find(({ x, y }) => x === feature.properties.x && y === feature.properties.y);
    return (cluster?.slots ?? [])
      .map((slot) => this.app.store.view.all[slot])
      .filter((note) => note !== undefined);
  }

  isOnAny(at: Point): boolean {
    return this.featuresAt(at, ['active', 'pins', 'clusters']).length > 0;
  }

  private featuresAt(
    { x, y }: Point,
    layers: string[],
  ): ReturnType<MapLibre['queryRenderedFeatures']> {
    if (!this.source('notes')) return [];
    return this.map.queryRenderedFeatures(
      [
        [x - HIT_PIXELS, y - HIT_PIXELS],
        [x + HIT_PIXELS, y + HIT_PIXELS],
      ],
      { layers },
    );
  }

  /** Most edits move no pin, and a redraw is dear where there is no graphics card. */
  private show(id: string, data: GeoJSON.GeoJSON): void {
    const source = this.source(id);
    const json = JSON.stringify(data);
    if (!source || this.shown.get(source) === json) return;
    this.shown.set(source, json);
    void source.setData(data);
  }

  private source(id: string): GeoJSONSource | undefined {
    return this.map.getSource<GeoJSONSource>(id);
  }
}
