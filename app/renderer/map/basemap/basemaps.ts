import type { LayerSpecification, SourceSpecification, StyleSpecification } from 'maplibre-gl';
import { GROUND_LAYER, type ListedMap, type MapFacts } from '../../../shared/maps/map';
import { clip, holds, isWorldwide, shareOfWorld } from '../../../shared/maps/tiles';
import type { Bounds } from '../../../shared/notes/geography';
import { byZoom, FONT, inked } from './expressions';
import { labelParts } from './labels';
import { boundaryParts, landParts } from './land';
import { paletteOf, type Palette } from './palette';
import type { Look } from './parts';
import { plainLooks } from './plain';
import { roadParts } from './roads';
import { schemaOf } from './schemas';

/** All that the style depends on. */
export interface Basemap {
  readonly id: string;
  readonly version: string;
  readonly facts: MapFacts;
}

const isPlain = ({ format, layers }: MapFacts): boolean => format === 'vector' && !schemaOf(layers);
const breadthOf = ({ bounds }: MapFacts): number =>
  isWorldwide(bounds) ? 1 : shareOfWorld(bounds);

/** The maps to draw, bottom first: the more local and the more detailed, the higher. */
export const stackOf = (maps: readonly ListedMap[]): Basemap[] =>
  maps
    .filter((map) => map.isShown && (map.kind === 'online' || map.problem === null))
    .map((map) => ({
      id: map.id,
      facts: map.facts,
      version: map.kind === 'offline' ? map.version : '',
    }))
    .sort(
      ({ facts: a }, { facts: b }) =>
        Number(isPlain(a)) - Number(isPlain(b)) ||
        breadthOf(b) - breadthOf(a) ||
        a.maxZoom - b.maxZoom,
    );

export const sourceIdOf = (id: string): string => `map-${id}`;

/** The credits of the maps that show in a view. */
export function creditsOf(maps: readonly Basemap[], view: Bounds, zoom: number): string[] {
  const credits = maps
    .filter(({ facts }) => zoom >= firstZoomOf(facts) && clip(view, facts.bounds).length > 0)
    .map(({ facts }) => facts.attribution || (schemaOf(facts.layers)?.credit ?? ''));
  return [...new Set(credits)].filter(
    (credit) => credit && !credits.some((other) => other !== credit && other.includes(credit)),
  );
}

/** The map's zoom at which a map's first level appears. Images are drawn at half a vector tile's size. */
export const firstZoomOf = ({ format, minZoom }: MapFacts): number =>
  format === 'vector' ? minZoom : minZoom - 1.5;

function sourceOf({ id, version, facts }: Basemap, base: string): SourceSpecification {
  const common = {
    tiles: [`${base}tiles/${id}/{z}/{x}/{y}?${encodeURIComponent(version)}`],
    bounds: [...facts.bounds] as [number, number, number, number],
    minzoom: facts.minZoom,
    maxzoom: facts.maxZoom,
  };
  return facts.format === 'vector'
    ? { ...common, type: 'vector', sparse: true }
    : { ...common, type: 'raster', tileSize: 256 };
}

function vectorLooks({ layers, bounds, maxZoom }: MapFacts, palette: Palette): [string, Look][] {
  const schema = schemaOf(layers);
  if (!schema) return plainLooks(layers, palette);
  const ground: Look = {
    type: 'fill',
    // A tile that only stands in for a missing one must not hide a neighbouring map.
    filter: ['>=', ['get', 'zoom'], ['min', ['zoom'], maxZoom]],
    paint: {
      'fill-color': palette.land,
      'fill-antialias': false,
      'fill-opacity': isWorldwide(bounds) ? 1 : byZoom([6, 0], [9, 1]),
    },
  };
  const parts = [landParts, roadParts, boundaryParts, labelParts].flatMap((partsOf) =>
    partsOf(schema, palette),
  );
  return [
    [GROUND_LAYER, ground],
    ...parts.flatMap(([role, look]) =>
      schema.layers[role].map((layer): [string, Look] => [layer, look]),
    ),
  ];
}

function layersOf({ id, facts }: Basemap, isDark: boolean): LayerSpecification[] {
  const source = sourceIdOf(id);
  if (facts.format === 'vector')
    return vectorLooks(facts, paletteOf(isDark)).map(([layer, look], index) => ({
      ...look,
      id: `${source}-${index}`,
      source,
      'source-layer': layer,
    }));
  const dimmed = { 'raster-brightness-max': 0.62, 'raster-saturation': -0.15 };
  return [
    {
      id: source,
      type: 'raster',
      source,
      paint: { 'raster-fade-duration': 0, ...(isDark && dimmed) },
    },
  ];
}

const hasGround = ({ format, layers }: MapFacts): boolean =>
  format === 'vector' && !!schemaOf(layers);

const areNeighbours = (lower: MapFacts, upper: MapFacts): boolean =>
  [lower, upper].every(hasGround) &&
  lower.maxZoom === upper.maxZoom &&
  !holds(lower.bounds, upper.bounds);

/** Extracts are cut along borders, so the ground of one must not cover its neighbour's streets. */
function stackLayers(maps: readonly Basemap[], isDark: boolean): LayerSpecification[] {
  const stack: LayerSpecification[] = [];
  let groundsEnd = 0;
  for (const [index, map] of maps.entries()) {
    const below = maps[index - 1];
    if (!below || !areNeighbours(below.facts, map.facts)) groundsEnd = stack.length;
    const layers = layersOf(map, isDark);
    stack.splice(groundsEnd++, 0, ...layers.slice(0, 1));
    stack.push(...layers.slice(1));
  }
  return stack;
}

/** From too far out for a map's first level, a named frame shows where it lies. */
function frames(
  maps: readonly Basemap[],
  palette: Palette,
): Pick<StyleSpecification, 'sources' | 'layers'> {
  const features = maps.flatMap(({ facts }): GeoJSON.Feature[] => {
    const [west, south, east, north] = facts.bounds;
    const properties = { name: facts.name, until: Math.ceil(firstZoomOf(facts)) };
    const ring = [
      [west, south],
      [east, south],
      [east, north],
      [west, north],
      [west, south],
    ];
    if (properties.until <= 0 || isWorldwide(facts.bounds)) return [];
    return [
      { type: 'Feature', properties, geometry: { type: 'LineString', coordinates: ring } },
      {
        type: 'Feature',
        properties,
        geometry: { type: 'Point', coordinates: [(west + east) / 2, north] },
      },
    ];
  });
  if (features.length === 0) return { sources: {}, layers: [] };
  const shown = (shape: string): Pick<Look, 'filter'> & { source: string } => ({
    source: 'map-frames',
    filter: ['all', ['==', ['geometry-type'], shape], ['<', ['zoom'], ['get', 'until']]],
  });
  return {
    sources: {
      'map-frames': { type: 'geojson', data: { type: 'FeatureCollection', features }, maxzoom: 22 },
    },
    layers: [
      {
        id: 'map-frames',
        type: 'line',
        ...shown('LineString'),
        paint: { 'line-color': palette.minorLabel, 'line-dasharray': [3, 2] },
      },
      {
        id: 'map-names',
        type: 'symbol',
        minzoom: 5,
        ...shown('Point'),
        layout: {
          'text-field': ['get', 'name'],
          'text-font': FONT,
          'text-size': 11,
          'text-anchor': 'bottom',
          'text-offset': [0, -0.3],
        },
        paint: inked(palette.minorLabel, palette),
      },
    ],
  };
}

/** `base` is the page's own address, with its last slash. */
export function basemapStyle(
  maps: readonly Basemap[],
  isDark: boolean,
  base: string,
): Pick<StyleSpecification, 'sources' | 'layers'> {
  const framed = frames(maps, paletteOf(isDark));
  const sources = Object.fromEntries(maps.map((map) => [sourceIdOf(map.id), sourceOf(map, base)]));
  return {
    sources: { ...sources, ...framed.sources },
    layers: [...stackLayers(maps, isDark), ...framed.layers],
  };
}
