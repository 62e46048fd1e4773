import type { Tile } from './tiles';

export interface Address {
  readonly kind: 'xyz' | 'pmtiles';
  readonly url: string;
}

/** Takes the placeholders of Leaflet, QGIS and JOSM. */
export function tileUrl(template: string, [zoom, x, y]: Tile): string {
  const quarter = (bit: number): number => ((x >> bit) & 1) + 2 * ((y >> bit) & 1);
  const quadkey = Array.from({ length: zoom }, (_, level) => quarter(zoom - 1 - level)).join('');
  const values = new Map<string, string | number>(
    Object.entries({
      z: zoom,
      zoom,
      x,
      y,
      '-y': 2 ** zoom - 1 - y,
      s: 'a',
      r: '',
      q: quadkey,
      quadkey,
    }),
  );
  return template.replace(/\{([^{}]*)\}/g, (whole, name: string) =>
    String(values.get(name.toLowerCase()) ?? /^switch:([^,]*)/.exec(name)?.[1] ?? whole),
  );
}

/** `URL` has already undone capitals, escapes and look-alike letters. */
export const hostOf = (template: string): string =>
  new URL(tileUrl(template, [0, 0, 0])).host.replace(/\.+(?=:|$)/, '');

/** Tells a tile template from a PMTiles file's address. Of anything else it says what is wrong. */
export function readAddress(typed: string): Address | string {
  // Browsers escape the braces of an address that is copied from them.
  const url = typed.replace(/^pmtiles:\/\//i, '').replace(/%7B(-?\w+)%7D/gi, '{$1}');
  const example = tileUrl(url, [3, 1, 2]);
  const parsed = URL.canParse(example) ? new URL(example) : undefined;
  if (!parsed || !/^https?:$/.test(parsed.protocol))
    return 'Give an address that starts with https:// or http://.';
  if (parsed.username || parsed.password)
    return 'An address cannot hold a name and password. Ask the provider for a key.';
  const unknown = /\{[^{}]*\}/.exec(example)?.[0];
  if (unknown) return `Replace ${unknown} in the address with its value.`;
  if (example === url) return { kind: 'pmtiles', url };
  const neighbours: Tile[] = [
    [4, 1, 2],
    [3, 2, 2],
    [3, 1, 3],
  ];
  if (neighbours.some((tile) => tileUrl(url, tile) === example))
    return 'A tile address needs all of {z}, {x} and {y}.';
  return { kind: 'xyz', url };
}
