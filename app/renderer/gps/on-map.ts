import type { GeoJSONSource, Map as MapLibre } from 'maplibre-gl';
import type { Subscription } from 'rxjs';
import type { TrackLayer } from '../../shared/gps/bridge';
import type { App } from '../shell/app';
import { followOnMap } from './follow';
import { ACCURACY_LAYER, addPositionLayers, POSITION, shapesOf } from './position-layers';
import { colourOf } from './tracks';

const TRACK = 'gpx-track-';

/** Draws the position and the tracks, again after each change of style. */
export function showGpsOnMap(map: MapLibre, { gps }: App): Subscription {
  let drawn = '';
  const drawPosition = (): void => {
    const { fix, isFresh } = gps.reading$.value;
    const source = map.getSource<GeoJSONSource>(POSITION);
    const look = JSON.stringify([fix?.position, fix?.accuracy, fix?.heading, isFresh]);
    if (!source || look === drawn) return;
    drawn = look;
    void source.setData(shapesOf(fix, isFresh));
  };
  map.on('style.load', () => {
    if (!map.getSource(POSITION)) addPositionLayers(map);
    drawn = '';
    drawPosition();
    drawTracks(map, gps.tracks.layers$.value);
  });
  const subscription = followOnMap(map, gps);
  subscription.add(gps.reading$.subscribe(drawPosition));
  subscription.add(gps.tracks.layers$.subscribe((layers) => drawTracks(map, layers)));
  return subscription;
}

function drawTracks(map: MapLibre, layers: readonly TrackLayer[]): void {
  // A style is loading.
  if (!map.getSource(POSITION)) return;
  const shown = new Map(layers.filter((one) => one.isShown).map((one) => [TRACK + one.id, one]));
  for (const id of map.getLayersOrder())
    if (id.startsWith(TRACK) && !shown.has(id)) map.removeLayer(id).removeSource(id);
  for (const [id, layer] of shown) {
    if (map.getLayer(id)) continue;
    map.addSource(id, { type: 'geojson', data: new URL(`tracks/${layer.id}`, location.href).href });
    map.addLayer(
      {
        id,
        type: 'line',
        source: id,
        layout: { 'line-cap': 'round', 'line-join': 'round' },
        paint: { 'line-color': colourOf(layer), 'line-width': 3, 'line-opacity': 0.85 },
      },
      ACCURACY_LAYER,
    );
  }
}
