import type { ExpressionSpecification, LayerSpecification, StyleSpecification } from 'maplibre-gl';
import { isWorldwide } from '../../shared/maps/tiles';
import { basemapStyle, type Basemap } from './basemap/basemaps';
import { FONT } from './basemap/expressions';
import { paletteOf } from './basemap/palette';

const LIGHT = {
  sea: paletteOf(false).water,
  land: paletteOf(false).land,
  border: '#c9c6bb',
  label: '#6f7777',
  grid: '#1b242714',
  open: '#d9480f',
  closed: '#2b8a3e',
  hidden: '#7a868a',
  cluster: '#0f766e',
  onCluster: '#ffffff',
  outline: '#ffffff',
  ink: '#1b2427',
};
const DARK: typeof LIGHT = {
  sea: paletteOf(true).water,
  land: paletteOf(true).land,
  border: '#424b4f',
  label: '#909c9f',
  grid: '#ffffff12',
  open: '#ff8a50',
  closed: '#5cc774',
  hidden: '#7f8c90',
  cluster: '#2cb5a5',
  onCluster: '#04211e',
  outline: '#15181a',
  ink: '#e6ebec',
};

/** The world overview shows up to this zoom. */
export const OVERVIEW_ZOOM = 11;

const NOTHING = {
  type: 'FeatureCollection',
  features: [],
} as const satisfies GeoJSON.FeatureCollection;

/** `base` is the page's own address, with its last slash. */
export function mapStyle(
  isDark: boolean,
  maps: readonly Basemap[],
  base: string,
): StyleSpecification {
  const colours = isDark ? DARK : LIGHT;
  const basemaps = basemapStyle(maps, isDark, base);
  // Images of the world name its countries themselves.
  const hasNames = maps.some(({ facts }) => facts.format !== 'vector' && isWorldwide(facts.bounds));
  const names = [countryNames(colours)];
  return {
    version: 8,
    sources: {
      world: {
        type: 'geojson',
        data: `${base}world.json`,
        maxzoom: 7,
      },
      grid: { type: 'geojson', data: NOTHING },
      notes: { type: 'geojson', data: NOTHING, maxzoom: 22 },
      ...basemaps.sources,
    },
    layers: [
      ...overviewLayers(colours),
      ...(hasNames ? [...names, ...basemaps.layers] : [...basemaps.layers, ...names]),
      ...noteLayers(colours),
    ],
  };
}

function overviewLayers(colours: typeof LIGHT): LayerSpecification[] {
  // Close up, the overview's coasts and borders are kilometres out, so they fade to a plain grid.
  const fade = <T extends string | number>(from: T, to: T): ExpressionSpecification => [
    'interpolate',
    ['linear'],
    ['zoom'],
    8,
    from,
    OVERVIEW_ZOOM,
    to,
  ];
  const isCountry: ExpressionSpecification = ['==', ['geometry-type'], 'Polygon'];
  return [
    {
      id: 'sea',
      type: 'background',
      paint: { 'background-color': fade(colours.sea, colours.land) },
    },
    {
      id: 'land',
      type: 'fill',
      source: 'world',
      maxzoom: OVERVIEW_ZOOM,
      filter: isCountry,
      paint: { 'fill-color': colours.land, 'fill-antialias': false },
    },
    {
      id: 'borders',
      type: 'line',
      source: 'world',
      maxzoom: OVERVIEW_ZOOM,
      filter: ['==', ['geometry-type'], 'LineString'],
      paint: { 'line-color': colours.border, 'line-width': 0.7, 'line-opacity': fade(1, 0) },
    },
    { id: 'grid', type: 'line', source: 'grid', paint: { 'line-color': colours.grid } },
  ];
}

function countryNames(colours: typeof LIGHT): LayerSpecification {
  return {
    id: 'countries',
    type: 'symbol',
    source: 'world',
    minzoom: 1,
    maxzoom: 8,
    filter: ['all', ['has', 'name'], ['>=', ['zoom'], ['get', 'zoom']]],
    layout: {
      'text-field': ['get', 'name'],
      'text-font': FONT,
      'text-size': 11,
      'text-max-width': 7,
      'text-padding': 6,
      'symbol-sort-key': ['get', 'zoom'],
    },
    paint: { 'text-color': colours.label, 'text-halo-color': colours.land, 'text-halo-width': 1 },
  };
}

function noteLayers(colours: typeof LIGHT): LayerSpecification[] {
  const byStatus: ExpressionSpecification = [
    'match',
    ['get', 'status'],
    'open',
    colours.open,
    'closed',
    colours.closed,
    colours.hidden,
  ];
  const pinColour: ExpressionSpecification = [
    'to-color',
    ['coalesce', ['get', 'colour'], byStatus],
  ];
  const radius: ExpressionSpecification = [
    'step',
    ['coalesce', ['get', 'count'], 1],
    5.5,
    2,
    10,
    10,
    12,
    100,
    15,
    1000,
    17,
  ];
  const ifRinged = <T extends string | number>(ringed: T, plain: T): ExpressionSpecification => [
    'case',
    ['to-boolean', ['get', 'ring']],
    ringed,
    plain,
  ];
  const ofKind = (kind: string): { source: string; filter: ExpressionSpecification } => ({
    source: 'notes',
    filter: ['==', ['get', 'kind'], kind],
  });
  const pin = { 'circle-color': pinColour, 'circle-stroke-color': colours.outline };
  return [
    {
      id: 'selected',
      type: 'circle',
      source: 'notes',
      filter: ['==', ['get', 'selected'], true],
      paint: {
        'circle-opacity': 0,
        'circle-radius': ['+', radius, 4],
        'circle-stroke-width': 2,
        'circle-stroke-color': colours.ink,
      },
    },
    {
      id: 'clusters',
      type: 'circle',
      ...ofKind('cluster'),
      paint: {
        'circle-color': ifRinged(colours.outline, colours.cluster),
        'circle-radius': radius,
        'circle-stroke-width': ifRinged(0, 3),
        'circle-stroke-color': colours.cluster,
        'circle-stroke-opacity': 0.25,
      },
    },
    {
      id: 'rings',
      type: 'symbol',
      source: 'notes',
      filter: ['to-boolean', ['get', 'ring']],
      layout: {
        'icon-image': ['get', 'ring'],
        'icon-size': ['/', ['+', radius, 3], 20],
        'icon-allow-overlap': true,
      },
    },
    {
      id: 'counts',
      type: 'symbol',
      ...ofKind('cluster'),
      layout: {
        'text-field': ['get', 'label'],
        'text-font': FONT,
        'text-size': 11,
        'text-allow-overlap': true,
      },
      paint: {
        'text-color': ifRinged(colours.ink, colours.onCluster),
        'text-halo-color': ifRinged(colours.ink, colours.onCluster),
        'text-halo-width': 0.2,
      },
    },
    {
      id: 'pins',
      type: 'circle',
      ...ofKind('pin'),
      paint: { ...pin, 'circle-radius': radius, 'circle-stroke-width': 1.5 },
    },
    {
      id: 'halo',
      type: 'circle',
      ...ofKind('active'),
      paint: {
        'circle-color': pinColour,
        'circle-opacity': 0.22,
        'circle-radius': 17,
        'circle-stroke-width': 1,
        'circle-stroke-color': pinColour,
      },
    },
    {
      id: 'active',
      type: 'circle',
      ...ofKind('active'),
      paint: { ...pin, 'circle-radius': 7.5, 'circle-stroke-width': 2.5 },
    },
  ];
}
