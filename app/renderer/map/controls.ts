import type { IControl, Map as MapLibre, Point } from 'maplibre-gl';
import { OSM_CREDIT } from '../../shared/osm/site';
import type { App } from '../shell/app';
import { creditsOf, stackOf } from './basemap/basemaps';
import { toBounds } from './pointer';
import { OVERVIEW_ZOOM } from './style';

/** Gives an element a place in one of the map's corners. */
export const controlOf = (element: HTMLElement): IControl => ({
  onAdd: () => element,
  onRemove: () => element.remove(),
});

function caption(className: string, label: string): HTMLElement {
  const element = document.createElement('div');
  element.className = `maplibregl-ctrl map-caption ${className}`;
  element.setAttribute('role', 'note');
  element.setAttribute('aria-label', label);
  return element;
}

/** MapLibre's own control takes HTML, and credits maps that are nowhere near the view. */
export function creditsControl(map: MapLibre, { maps, osm }: Pick<App, 'maps' | 'osm'>): IControl {
  const { hasOsmNotes$ } = osm.published;
  const element = caption('map-credits', 'Map credits');
  const show = (): void => {
    const zoom = map.getZoom();
    const credits = creditsOf(stackOf(maps.list$.value), toBounds(map.getBounds()), zoom);
    if (zoom < OVERVIEW_ZOOM) credits.unshift('Made with Natural Earth');
    if (hasOsmNotes$.value && !credits.some((credit) => credit.includes(OSM_CREDIT)))
      credits.push(`Notes ${OSM_CREDIT}`);
    element.textContent = element.title = credits.join(' · ');
  };
  map.on('moveend', show);
  map.on('style.load', show);
  const subscription = hasOsmNotes$.subscribe(show);
  map.on('remove', () => subscription.unsubscribe());
  return controlOf(element);
}

/** Shows the latitude and longitude under the pointer, to about a pixel. */
export function coordinatesControl(map: MapLibre): IControl {
  const element = caption('map-coordinates', 'Coordinates of the pointer');
  let pointer: Point | undefined;
  const show = (): void => {
    const place = pointer && map.unproject(pointer).wrap();
    const decimals = Math.ceil(Math.log10((512 * 2 ** map.getZoom()) / 360));
    const text = place ? `${place.lat.toFixed(decimals)}, ${place.lng.toFixed(decimals)}` : '';
    if (element.textContent !== text) element.textContent = text;
  };
  map.on('mousemove', ({ point }) => {
    pointer = point;
    show();
  });
  map.on('mouseout', () => {
    pointer = undefined;
    show();
  });
  map.on('move', show);
  return controlOf(element);
}
