import type { Map as MapLibre } from 'maplibre-gl';
import { Subscription } from 'rxjs';
import type { App } from '../shell/app';
export function showGpsOnMap(_map: MapLibre, _app: App): Subscription {
  return new Subscription();
}
