import { field, isAmong, type Expression } from './expressions';

/**
 * Where a schema keeps each kind of thing. All three name their classes much as OpenStreetMap
 * does, so the style has one vocabulary for them.
 */
export interface Schema {
  /** Layers that tell it from other schemas. */
  readonly marks: readonly string[];
  /** Owed even where a file leaves it out. */
  readonly credit: string;
  /** The class of an area, a waterway, a road or a place. */
  readonly kind: Expression;
  /** The same where a finer class is kept apart. */
  readonly fineKind: Expression;
  readonly isTunnel: Expression;
  readonly adminLevel: Expression;
  readonly isPeak: Expression;
  readonly layers: Readonly<Record<Role, readonly string[]>>;
}

export type Role =
  | 'areas'
  | 'water'
  | 'waterways'
  | 'buildings'
  | 'roads'
  | 'boundaries'
  | 'addresses'
  | 'sights'
  | 'peaks'
  | 'streetNames'
  | 'waterNames'
  | 'places';

const OSM = '© OpenStreetMap contributors';

// Versions 2 and 3 put `pmap:` before their own fields, and have the `natural` and `physical` layers.
const PROTOMAPS_KIND = field('kind', 'pmap:kind', 'landuse', 'natural', 'leisure', 'waterway');

const PROTOMAPS: Schema = {
  marks: ['earth'],
  credit: OSM,
  kind: PROTOMAPS_KIND,
  fineKind: field('kind_detail', 'pmap:kind_detail', 'highway', 'place', 'kind', 'pmap:kind'),
  isTunnel: [
    'any',
    ['to-boolean', ['get', 'is_tunnel']],
    ['<', ['to-number', ['get', 'pmap:level'], 0], 0],
  ],
  adminLevel: ['to-number', field('kind_detail', 'pmap:min_admin_level'), 0],
  isPeak: isAmong(PROTOMAPS_KIND, 'peak volcano'),
  layers: {
    areas: ['landcover', 'natural', 'landuse'],
    water: ['water'],
    waterways: ['water', 'physical_line'],
    buildings: ['buildings'],
    roads: ['transit', 'roads'],
    boundaries: ['boundaries'],
    addresses: ['buildings'],
    sights: ['pois'],
    peaks: ['pois', 'physical_point'],
    streetNames: ['roads'],
    waterNames: ['water', 'physical_line'],
    places: ['places'],
  },
};

const OPENMAPTILES: Schema = {
  marks: ['transportation', 'transportation_name', 'water_name', 'mountain_peak'],
  credit: `© OpenMapTiles ${OSM}`,
  kind: field('class'),
  fineKind: field('class'),
  isTunnel: ['==', ['get', 'brunnel'], 'tunnel'],
  adminLevel: ['to-number', ['get', 'admin_level'], 0],
  isPeak: ['literal', true],
  layers: {
    areas: ['landuse', 'landcover', 'aeroway'],
    water: ['water'],
    waterways: ['waterway'],
    buildings: ['building'],
    roads: ['aeroway', 'transportation'],
    boundaries: ['boundary'],
    addresses: ['housenumber'],
    sights: ['poi', 'aerodrome_label'],
    peaks: ['mountain_peak'],
    streetNames: ['transportation_name'],
    waterNames: ['waterway', 'water_name'],
    places: ['place'],
  },
};

const SHORTBREAD: Schema = {
  marks: ['streets', 'street_labels', 'place_labels', 'water_polygons', 'water_lines'],
  credit: OSM,
  kind: field('kind'),
  fineKind: field('kind'),
  isTunnel: ['to-boolean', ['get', 'tunnel']],
  adminLevel: ['to-number', ['get', 'admin_level'], 0],
  isPeak: ['literal', false],
  layers: {
    areas: ['land', 'sites', 'street_polygons'],
    water: ['ocean', 'water_polygons'],
    waterways: ['water_lines'],
    buildings: ['buildings'],
    roads: ['ferries', 'streets', 'aerialways'],
    boundaries: ['boundaries'],
    addresses: ['addresses'],
    sights: ['pois', 'public_transport'],
    peaks: [],
    streetNames: ['street_labels'],
    waterNames: ['water_lines_labels', 'water_polygons_labels'],
    places: ['place_labels'],
  },
};

/** One familiar name is not enough: anyone's own data may have a layer called `streets`. */
export function schemaOf(layers: readonly string[]): Schema | undefined {
  return [PROTOMAPS, OPENMAPTILES, SHORTBREAD].find((schema) => {
    const own = new Set([...schema.marks, ...Object.values(schema.layers).flat()]);
    return (
      schema.marks.some((mark) => layers.includes(mark)) &&
      layers.filter((layer) => own.has(layer)).length >= 3
    );
  });
}
