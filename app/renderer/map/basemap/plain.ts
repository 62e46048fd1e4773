import { byZoom, field, FONT, inked, isShape } from './expressions';
import type { Palette } from './palette';
import type { Look } from './parts';

const LABEL = field('name', 'NAME', 'Name', 'name:latin', 'name_en', 'label', 'title');

/**
 * For layers of unknown meaning: all areas, then all lines, points and names. Such a map is often
 * parcels or contours meant to lie over another, so it hides nothing.
 */
export function plainLooks(layers: readonly string[], palette: Palette): [string, Look][] {
  const { plain, stream, label, halo } = palette;
  const colourOf = (layer: string): string =>
    /water|ocean|river|lake|hydro/i.test(layer)
      ? stream
      : (plain[layers.indexOf(layer) % plain.length] ?? label);
  const text = { 'text-field': LABEL, 'text-font': FONT, 'text-size': 11 };
  const looks: ((colour: string) => Look)[] = [
    (colour) => ({
      type: 'fill',
      filter: isShape('Polygon'),
      paint: { 'fill-color': colour, 'fill-opacity': 0.22 },
    }),
    (colour) => ({
      type: 'line',
      filter: ['!', isShape('Point')],
      paint: { 'line-color': colour, 'line-width': byZoom([8, 0.6], [18, 1.8]) },
    }),
    (colour) => ({
      type: 'circle',
      filter: isShape('Point'),
      paint: {
        'circle-color': colour,
        'circle-radius': 2.2,
        'circle-stroke-color': halo,
        'circle-stroke-width': 0.6,
      },
    }),
    () => ({
      type: 'symbol',
      filter: ['all', ['!=', LABEL, ''], isShape('LineString')],
      layout: { ...text, 'symbol-placement': 'line' },
      paint: inked(label, palette),
    }),
    () => ({
      type: 'symbol',
      filter: ['all', ['!=', LABEL, ''], ['!', isShape('LineString')]],
      layout: { ...text, 'text-anchor': 'top', 'text-offset': [0, 0.4], 'text-padding': 8 },
      paint: inked(label, palette),
    }),
  ];
  return looks.flatMap((look) =>
    layers.map((layer): [string, Look] => [layer, look(colourOf(layer))]),
  );
}
