import type { Position } from 'geojson';
import { feature } from 'topojson-client';
import { METRES_PER_DEGREE } from '../../shared/notes/geography';
import type { LonLat } from '../records/centre';

/** The country that a point is in, or nearest to. */
export interface Nearest {
  readonly country: string;
  /** 0 on land. The outlines are coarse, so a point just off them counts as on land. */
  readonly kilometres: number;
}

/** One island or mainland of a country, with its holes. */
interface Land {
  readonly country: string;
  readonly rings: readonly Position[][];
  readonly south: number;
  readonly north: number;
}

const COAST_KILOMETRES = 10;

const eastOf = (lon: number, from: number): number => ((lon - from + 540) % 360) - 180;

/** Counts the edges between the point and the North Pole, which also works across 180°. */
function contains({ rings, north }: Land, [lon, lat]: LonLat): boolean {
  let isInside = false;
  for (const ring of lat > north ? [] : rings) {
    let [x1, y1] = [NaN, NaN];
    for (const corner of ring) {
      const [x2, y2] = [eastOf(corner[0] ?? 0, lon), corner[1] ?? 0];
      const spans = x1 > 0 !== x2 > 0 && Math.abs(x2 - x1) < 180;
      if (spans && y1 - (x1 * (y2 - y1)) / (x2 - x1) > lat) isInside = !isInside;
      [x1, y1] = [x2, y2];
    }
  }
  return isInside;
}

/** Natural Earth's countries at 1:50 million. */
export class Countries {
  constructor(private readonly lands: readonly Land[]) {}

  nearest(point: LonLat): Nearest {
    const [lon, lat] = point;
    const around = this.lands.find(
      (land) => (lat >= land.south || land.north < -60) && contains(land, point),
    );
    if (around) return { country: around.country, kilometres: 0 };
    const narrowing = Math.cos((lat * Math.PI) / 180);
    let [country, least] = ['', Infinity];
    for (const land of this.lands) {
      if (Math.max(0, land.south - lat, lat - land.north) ** 2 > least) continue;
      for (const corner of land.rings[0] ?? []) {
        const squared =
          (eastOf(corner[0] ?? 0, lon) * narrowing) ** 2 + ((corner[1] ?? 0) - lat) ** 2;
        if (squared < least) [country, least] = [land.country, squared];
      }
    }
    const kilometres = (Math.sqrt(least) * METRES_PER_DEGREE) / 1000;
    return { country, kilometres: kilometres > COAST_KILOMETRES ? kilometres : 0 };
  }
}

async function load(): Promise<Countries> {
  const { default: topology } = await import('world-atlas/countries-50m.json', {
    with: { type: 'json' },
  });
  const { features } = feature(topology, topology.objects.countries);
  return new Countries(
    features.flatMap(({ geometry, properties }) => {
      const single = geometry.type === 'Polygon' ? [geometry.coordinates] : [];
      return (geometry.type === 'MultiPolygon' ? geometry.coordinates : single).map((rings) => {
        const lats = rings.flat().map(([, lat = 0]) => lat);
        return {
          country: properties.name,
          rings,
          south: Math.min(...lats),
          north: Math.max(...lats),
        };
      });
    }),
  );
}

let countries: Promise<Countries> | undefined;

export const loadCountries = (): Promise<Countries> => (countries ??= load());
