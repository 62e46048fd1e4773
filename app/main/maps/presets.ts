import { createHash } from 'node:crypto';
import type { PolicySource } from '../../shared/admin/policy';
import { WORLD } from '../../shared/maps/tiles';
import { isOsmUrl, osmTileUrl } from './addresses';
import type { OnlineSource } from './sources';

/** What an address turned out to serve. */
export type Findings = Pick<OnlineSource, 'facts' | 'isOsm'>;

export const osmPreset = (): OnlineSource => ({
  id: 'osm',
  kind: 'xyz',
  url: osmTileUrl(),
  isOsm: true,
  isShown: false,
  facts: {
    name: 'OpenStreetMap',
    format: 'png',
    bounds: WORLD,
    minZoom: 0,
    maxZoom: 19,
    attribution: '© OpenStreetMap contributors',
    layers: [],
  },
});

/** Any change to an entry but its `shown` makes it another source, which is examined anew. */
export const idOfManaged = ({ shown, ...entry }: PolicySource): string =>
  `policy-${createHash('sha256').update(JSON.stringify(entry)).digest('hex').slice(0, 16)}`;

/** Until it is examined it passes for images, so that the map asks for a first tile. */
export function managedPreset(
  id: string,
  entry: PolicySource,
  found: Findings | undefined,
): OnlineSource {
  const { name, url, attribution, maxZoom, bounds, shown } = entry;
  const facts = found?.facts ?? {
    format: 'png',
    bounds: WORLD,
    minZoom: 0,
    maxZoom,
    attribution,
    layers: [],
  };
  return {
    ...url,
    id,
    isShown: shown,
    isOsm: found?.isOsm ?? isOsmUrl(url.url),
    facts: { ...facts, name, bounds: bounds ?? facts.bounds },
  };
}
