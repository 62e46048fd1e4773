import type { ExpressionSpecification, LayerSpecification, Map as MapLibre } from 'maplibre-gl';
import type { Fix } from '../../shared/gps/fix';
import { METRES_PER_DEGREE } from '../../shared/notes/geography';
import { toDegrees } from '../../shared/notes/position';

export const POSITION = 'gps';
/** The lowest of its layers. */
export const ACCURACY_LAYER = 'gps-accuracy';

const FRESH = '#1a73e8';
const STALE = '#858f93';
const ARROW = 'gps-heading';
const ARROW_PIXELS = 96;
const CIRCLE_STEPS = 64;

const colour: ExpressionSpecification = ['case', ['get', 'isFresh'], FRESH, STALE];
const isA = (type: string): { source: string; filter: ExpressionSpecification } => ({
  source: POSITION,
  filter: ['==', ['geometry-type'], type],
});

const LAYERS: readonly LayerSpecification[] = [
  {
    id: ACCURACY_LAYER,
    type: 'fill',
    ...isA('Polygon'),
    paint: { 'fill-color': colour, 'fill-opacity': 0.14 },
  },
  {
    id: 'gps-accuracy-edge',
    type: 'line',
    ...isA('Polygon'),
    paint: { 'line-color': colour, 'line-opacity': 0.55 },
  },
  {
    id: 'gps-heading',
    type: 'symbol',
    source: POSITION,
    filter: ['has', 'heading'],
    layout: {
      'icon-image': ARROW,
      'icon-rotate': ['get', 'heading'],
      'icon-allow-overlap': true,
      'icon-ignore-placement': true,
    },
  },
  {
    id: 'gps-rim',
    type: 'circle',
    ...isA('Point'),
    // Wider than a pin, so that it still shows round a note that was made on the spot.
    paint: { 'circle-color': colour, 'circle-radius': 12.5 },
  },
  {
    id: 'gps-dot',
    type: 'circle',
    ...isA('Point'),
    paint: {
      'circle-color': colour,
      'circle-radius': 7.5,
      'circle-stroke-color': '#ffffff',
      'circle-stroke-width': 2.5,
    },
  },
];

function drawArrow(): ImageData {
  const pen = new OffscreenCanvas(ARROW_PIXELS, ARROW_PIXELS).getContext('2d');
  if (!pen) return new ImageData(ARROW_PIXELS, ARROW_PIXELS);
  const arrow = new Path2D('M48 3 62 23Q48 16 34 23Z');
  Object.assign(pen, { fillStyle: FRESH, strokeStyle: '#ffffff', lineWidth: 5, lineJoin: 'round' });
  pen.stroke(arrow);
  pen.fill(arrow);
  return pen.getImageData(0, 0, ARROW_PIXELS, ARROW_PIXELS);
}

/** Puts them just under the notes. */
export function addPositionLayers(map: MapLibre): void {
  const notes = map.getLayersOrder().find((id) => map.getLayer(id)?.source === 'notes');
  if (!map.hasImage(ARROW)) map.addImage(ARROW, drawArrow(), { pixelRatio: 2 });
  map.addSource(POSITION, { type: 'geojson', data: shapesOf(undefined, false), maxzoom: 22 });
  for (const layer of LAYERS) map.addLayer(layer, notes);
}

export function shapesOf(fix: Fix | undefined, isFresh: boolean): GeoJSON.FeatureCollection {
  if (!fix) return { type: 'FeatureCollection', features: [] };
  const { position, accuracy, heading } = fix;
  const [lon, lat] = [toDegrees(position.lon), toDegrees(position.lat)];
  const features: GeoJSON.Feature[] = [
    {
      type: 'Feature',
      geometry: { type: 'Point', coordinates: [lon, lat] },
      properties: isFresh && heading !== undefined ? { isFresh, heading } : { isFresh },
    },
  ];
  if (accuracy) {
    const radius = accuracy.metres / METRES_PER_DEGREE;
    const stretch = 1 / Math.max(0.01, Math.cos((lat * Math.PI) / 180));
    const ring = Array.from({ length: CIRCLE_STEPS + 1 }, (_, step) => {
      const angle = ((step % CIRCLE_STEPS) / CIRCLE_STEPS) * 2 * Math.PI;
      return [lon + radius * stretch * Math.cos(angle), lat + radius * Math.sin(angle)];
    });
    const geometry: GeoJSON.Polygon = { type: 'Polygon', coordinates: [ring] };
    features.push({ type: 'Feature', geometry, properties: { isFresh } });
  }
  return { type: 'FeatureCollection', features };
}
