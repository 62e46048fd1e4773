import { byZoom, choose, isAmong, isShape, type Expression } from './expressions';
import type { Palette } from './palette';
import type { Part } from './parts';
import type { Schema } from './schemas';

const WIDTH_ZOOMS = [6, 11, 14, 17, 21];

interface RoadClass {
  readonly kinds: string;
  readonly colour: 'motorway' | 'mainRoad' | 'street';
  /** The zooms from which it is drawn, and named. */
  readonly from: number;
  readonly namedFrom: number;
  /** In pixels, at each of `WIDTH_ZOOMS`. */
  readonly widths: readonly number[];
}

/** Later ones are drawn over earlier ones. */
const ROADS: readonly RoadClass[] = [
  {
    kinds: 'service driveway alley parking_aisle drive-through pedestrian taxiway raceway',
    colour: 'street',
    from: 13,
    namedFrom: 15,
    widths: [0, 0, 1.1, 5, 30],
  },
  {
    kinds: 'minor minor_road residential unclassified living_street road busway bus_guideway',
    colour: 'street',
    from: 11,
    namedFrom: 14,
    widths: [0, 0.3, 2.4, 10, 54],
  },
  {
    kinds: 'tertiary tertiary_link medium_road runway',
    colour: 'street',
    from: 9,
    namedFrom: 13,
    widths: [0, 1.2, 3.8, 12, 64],
  },
  {
    kinds: 'secondary secondary_link primary_link trunk_link motorway_link',
    colour: 'mainRoad',
    from: 8,
    namedFrom: 13,
    widths: [0.2, 1.5, 4, 13, 66],
  },
  {
    kinds: 'primary major_road',
    colour: 'mainRoad',
    from: 7,
    namedFrom: 12,
    widths: [0.4, 2.1, 5, 15, 76],
  },
  {
    kinds: 'motorway trunk highway',
    colour: 'motorway',
    from: 4,
    namedFrom: 11,
    widths: [0.7, 2.4, 5.4, 16, 80],
  },
];

const PATHS = 'path footway cycleway bridleway steps sidewalk crossing via_ferrata';
const RAILS = 'rail transit narrow_gauge light_rail tram subway funicular monorail preserved';
const LIFTS =
  'aerialway cable_car gondola chair_lift mixed_lift drag_lift t-bar j-bar platter rope_tow';

const byClass = (
  kind: Expression,
  read: (road: RoadClass, order: number) => string | number,
  otherwise: string | number,
): Expression =>
  choose(
    kind,
    ROADS.map((road, order) => [road.kinds, read(road, order)]),
    otherwise,
  );

export const namedFrom = ({ fineKind }: Schema): Expression =>
  byClass(fineKind, (road) => road.namedFrom, 15);

export function roadParts({ fineKind, isTunnel }: Schema, palette: Palette): Part[] {
  const opacity: Expression = ['case', isTunnel, 0.4, 1];
  const thin = (
    kinds: string,
    minzoom: number,
    colour: string,
    width: number,
    dashes?: number[],
  ): Part => [
    'roads',
    {
      type: 'line',
      minzoom,
      filter: ['all', isShape('LineString'), isAmong(fineKind, kinds)],
      layout: { 'line-join': 'round' },
      paint: {
        'line-color': colour,
        'line-opacity': opacity,
        'line-width': byZoom([11, width * 0.6], [15, width], [21, width * 3.5]),
        ...(dashes && { 'line-dasharray': dashes }),
      },
    },
  ];
  const paved = (isEdge: boolean): Part => [
    'roads',
    {
      type: 'line',
      filter: [
        'all',
        isShape('LineString'),
        ['>=', ['zoom'], byClass(fineKind, (road) => road.from, 99)],
      ],
      layout: {
        'line-cap': 'round',
        'line-join': 'round',
        'line-sort-key': byClass(fineKind, (_, order) => order, 0),
      },
      paint: {
        'line-color': byClass(
          fineKind,
          ({ colour }) => palette[isEdge ? (`${colour}Edge` as const) : colour],
          palette.street,
        ),
        'line-opacity': opacity,
        'line-width': byZoom(
          ...WIDTH_ZOOMS.map((zoom, stop) => {
            const edge = isEdge ? 0.6 + stop * 0.4 : 0;
            return [
              zoom,
              byClass(fineKind, ({ widths }) => (widths[stop] ?? 0) + edge, 0),
            ] as const;
          }),
        ),
      },
    },
  ];
  return [
    thin('ferry', 9, palette.stream, 1.1, [4, 3]),
    thin('track', 12, palette.track, 1.3, [5, 2]),
    thin(PATHS, 13, palette.path, 1, [2.2, 1.6]),
    paved(true),
    paved(false),
    thin(RAILS, 9, palette.rail, 1.3),
    thin(LIFTS, 12, palette.lift, 0.9, [9, 1.5, 1, 1.5]),
  ];
}
