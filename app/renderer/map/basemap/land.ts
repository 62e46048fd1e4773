import { byZoom, choose, isAmong, isShape } from './expressions';
import type { Palette } from './palette';
import type { Part } from './parts';
import type { Schema } from './schemas';

/** Later ones are drawn over earlier ones. */
const AREAS = {
  homes: 'residential suburb quarter neighbourhood urban_area farmyard',
  works:
    'industrial commercial retail railway garages construction brownfield landfill military aerodrome airfield',
  farm: 'farmland farm orchard vineyard allotments plant_nursery greenhouse_horticulture',
  campus: 'school college university kindergarten hospital library',
  grass: 'grass grassland meadow village_green greenfield',
  scrub: 'scrub heath fell',
  rock: 'rock bare_rock scree shingle quarry barren',
  park: 'park garden cemetery grave_yard golf_course recreation_ground zoo theme_park dog_park',
  wood: 'wood forest',
  wetland: 'wetland marsh swamp bog string_bog wet_meadow',
  sand: 'sand beach',
  ice: 'ice glacier',
  paved: 'parking pedestrian service platform pier apron runway taxiway helipad dam',
} as const;
const SPORTS = 'pitch playground stadium';

export function landParts({ kind, isTunnel }: Schema, palette: Palette): Part[] {
  const areas = [
    ...Object.entries(AREAS).map(
      ([name, kinds]) => [kinds, palette[name as keyof typeof AREAS]] as const,
    ),
    [SPORTS, palette.park] as const,
  ];
  const width = (river: number, other: number): ReturnType<typeof choose> =>
    choose(kind, [['river canal', river]], other);
  return [
    [
      'areas',
      {
        type: 'fill',
        filter: ['all', isShape('Polygon'), isAmong(kind, areas.map(([kinds]) => kinds).join(' '))],
        layout: {
          'fill-sort-key': choose(
            kind,
            areas.map(([kinds], order) => [kinds, order]),
            0,
          ),
        },
        paint: { 'fill-color': choose(kind, areas, palette.land), 'fill-antialias': false },
      },
    ],
    [
      'waterways',
      {
        type: 'line',
        filter: ['all', isShape('LineString'), ['!', isTunnel]],
        layout: { 'line-cap': 'round', 'line-join': 'round' },
        paint: {
          'line-color': palette.stream,
          'line-width': byZoom([8, width(0.7, 0.2)], [14, width(2.4, 0.9)], [20, width(14, 5)]),
        },
      },
    ],
    [
      'water',
      {
        type: 'fill',
        filter: isShape('Polygon'),
        paint: { 'fill-color': choose(kind, [[AREAS.ice, palette.ice]], palette.water) },
      },
    ],
    [
      'buildings',
      {
        type: 'fill',
        minzoom: 13,
        filter: isShape('Polygon'),
        paint: {
          'fill-color': palette.building,
          'fill-outline-color': byZoom([14, palette.building], [16, palette.buildingEdge]),
          'fill-opacity': byZoom([13, 0.4], [14.5, 1]),
        },
      },
    ],
  ];
}

export function boundaryParts({ adminLevel }: Schema, { boundary }: Palette): Part[] {
  const isNational = ['<=', adminLevel, 2] as const;
  return [
    [
      'boundaries',
      {
        type: 'line',
        filter: [
          'all',
          ['!', ['to-boolean', ['get', 'maritime']]],
          ['>=', ['zoom'], ['step', adminLevel, 0, 3, 5, 5, 11]],
        ],
        layout: { 'line-join': 'round' },
        paint: {
          'line-color': boundary,
          'line-opacity': ['case', [...isNational], 0.9, 0.6],
          'line-width': byZoom([3, 0.6], [12, ['case', [...isNational], 1.8, 1]]),
          'line-dasharray': [4, 1.5, 1, 1.5],
        },
      },
    ],
  ];
}
