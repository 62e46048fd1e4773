import type { Map as MapLibre } from 'maplibre-gl';
import { filter, fromEvent, merge, Subscription } from 'rxjs';
import type { MapFacts } from '../../shared/maps/map';
import type { Maps } from '../basemaps/maps';
import { firstZoomOf, sourceIdOf, stackOf } from './basemap/basemaps';
import { mapStyle } from './style';

const darkness = matchMedia('(prefers-color-scheme: dark)');

export const currentStyle = (maps: Maps): ReturnType<typeof mapStyle> =>
  mapStyle(darkness.matches, stackOf(maps.list$.value), new URL('.', location.href).href);

function frame(map: MapLibre, facts: MapFacts): void {
  const camera = map.cameraForBounds([...facts.bounds], { padding: 24 });
  const zoom = Math.max(camera?.zoom ?? 0, firstZoomOf(facts) + 0.1);
  if (camera) map.jumpTo({ center: camera.center, zoom });
}

/** Keeps a map that was made with `currentStyle` in step with the theme and the list of maps. */
export function followBasemaps(map: MapLibre, maps: Maps): Subscription {
  const look = (): string => JSON.stringify([darkness.matches, stackOf(maps.list$.value)]);
  let drawn = look();
  const subscription = merge(maps.list$, fromEvent(darkness, 'change'))
    .pipe(filter(() => look() !== drawn))
    .subscribe(() => {
      drawn = look();
      // Without a diff `style.load` fires, on which others put their own layers back.
      map.setStyle(currentStyle(maps), { diff: false });
    });
  subscription.add(
    maps.toFrame$.subscribe((facts) => {
      if (!facts) return;
      maps.toFrame$.next(null);
      frame(map, facts);
    }),
  );
  subscription.add(
    fromEvent(window, 'online').subscribe(() => {
      for (const { id, kind } of maps.list$.value)
        if (kind === 'online' && map.getSource(sourceIdOf(id))) map.refreshTiles(sourceIdOf(id));
    }),
  );
  return subscription;
}
