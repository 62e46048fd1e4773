import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import type { Feature, FeatureCollection, Position } from 'geojson';
import { feature, mesh } from 'topojson-client';
import type { GeometryCollection, Topology } from 'topojson-specification';
import type { Plugin } from 'vite';

type Countries = GeometryCollection<{ name: string }>;

const round = (degrees: number): number => Math.round(degrees * 1000) / 1000;

/** The atlas is drawn for a sphere. On a plane, a line must run on past 180° instead of jumping back. */
function unwrap(line: readonly Position[]): Position[] {
  let previous = line[0]?.[0] ?? 0;
  return line.map(([lon = 0, lat = 0]) => {
    previous = lon + 360 * Math.round((previous - lon) / 360);
    return [round(previous), round(lat)];
  });
}

/** Antarctica's rings go all the way round, and have to be closed along the pole. */
function planarRings(rings: readonly Position[][]): Position[][] {
  const unwrapped = rings.map(unwrap);
  const coast = unwrapped.findLast((ring) => ring[0]?.[0] !== ring.at(-1)?.[0]);
  const [first, last] = [coast?.[0], coast?.at(-1)];
  if (!coast || !first || !last) return unwrapped;
  return [[...coast, [last[0] ?? 0, -90], [first[0] ?? 0, -90], first]];
}

function measure(ring: readonly Position[]): { area: number; centre: Position } {
  let [twiceArea, x, y] = [0, 0, 0];
  for (const [index, [x1 = 0, y1 = 0]] of ring.entries()) {
    const [x2 = x1, y2 = y1] = ring[index + 1] ?? [];
    const cross = x1 * y2 - x2 * y1;
    [twiceArea, x, y] = [twiceArea + cross, x + (x1 + x2) * cross, y + (y1 + y2) * cross];
  }
  return {
    area: Math.abs(twiceArea) / 2,
    centre: [round(x / (3 * twiceArea)), round(y / (3 * twiceArea))],
  };
}

/** A country's name goes on its largest piece, from the zoom at which that piece can hold it. */
function label(name: string, polygons: readonly Position[][][]): Feature[] {
  const [largest] = polygons.map(([outer = []]) => measure(outer)).sort((a, b) => b.area - a.area);
  if (!largest?.area) return [];
  const zoom = Math.min(7, Math.max(1, Math.round(5.4 - Math.log2(largest.area) / 2)));
  return [
    {
      type: 'Feature',
      properties: { name, zoom },
      geometry: { type: 'Point', coordinates: largest.centre },
    },
  ];
}

async function worldOverview(): Promise<FeatureCollection> {
  const file = createRequire(import.meta.url).resolve('world-atlas/countries-50m.json');
  const atlas = JSON.parse(await readFile(file, 'utf8')) as Topology<{ countries: Countries }>;
  const { countries } = atlas.objects;
  const land = feature(atlas, countries).features.flatMap(({ geometry, properties }): Feature[] => {
    if (geometry.type !== 'Polygon' && geometry.type !== 'MultiPolygon') return [];
    const polygons = (
      geometry.type === 'Polygon' ? [geometry.coordinates] : geometry.coordinates
    ).map(planarRings);
    return [
      {
        type: 'Feature',
        properties: {},
        geometry: { type: 'MultiPolygon', coordinates: polygons },
      },
      ...label(properties.name, polygons),
    ];
  });
  const coordinates = mesh(atlas, countries, (a, b) => a !== b).coordinates.map(unwrap);
  const borders: Feature = {
    type: 'Feature',
    properties: {},
    geometry: { type: 'MultiLineString', coordinates },
  };
  return { type: 'FeatureCollection', features: [...land, borders] };
}

/** Bundles Natural Earth's countries as `world.json`, ready for the map's worker to load. */
export const worldOverviewPlugin = (): Plugin => ({
  name: 'world-overview',
  async generateBundle() {
    this.emitFile({
      type: 'asset',
      fileName: 'world.json',
      source: JSON.stringify(await worldOverview()),
    });
  },
});
