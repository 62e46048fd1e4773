import type { IControl, Map as MapLibre, Point } from 'maplibre-gl';

/** Gives an element a place in one of the map's corners. */
export const controlOf = (element: HTMLElement): IControl => ({
  onAdd: () => element,
  onRemove: () => element.remove(),
});

/** Shows the latitude and longitude under the pointer, to about a pixel. */
export function coordinatesControl(map: MapLibre): IControl {
  const element = document.createElement('div');
  element.className = 'maplibregl-ctrl map-coordinates';
  element.setAttribute('role', 'note');
  element.setAttribute('aria-label', 'Coordinates of the pointer');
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
