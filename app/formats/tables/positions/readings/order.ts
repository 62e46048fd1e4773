import { quote } from '../../../records/draft';
import { firstAxisOf } from '../axis-names';
import type { Axis } from '../sides';
import { areOnGrid, AS_IT_IS, headersOf, spotsOf, type Fork, type Twist } from './reading';

/** Which number is the latitude: as the table says, the other way round, or either. */
export const order: Fork = (place, context) => {
  const { options } = context;
  const [name = '', lonName = ''] = headersOf(place, context);
  const spots = spotsOf(place, context).filter(({ isLettered }) => !isLettered);
  if (!('position' in place.columns)) {
    if (spots.length === 0 || (options.columns?.lat && options.columns.lon)) return AS_IT_IS;
    const cause = (example: string): string =>
      `The columns ${quote(name)} and ${quote(lonName)} seem to be swapped: ${example} fits better the other way round. Choose the columns for latitude and longitude.`;
    const { lat, lon } = place.columns;
    const columns = { lat: { ...lon, side: undefined }, lon: { ...lat, side: undefined } };
    return [
      {},
      { place: { columns }, isSwapped: true, lead: -2, objection: { need: 'columns', cause } },
    ];
  }
  const first = (axis: Axis, more: Twist): Twist => ({
    place: { firstAxis: axis },
    answer: { axisOrder: axis === 'lat' ? 'lat-lon' : 'lon-lat' },
    traits: [`with the ${axis === 'lat' ? 'latitude' : 'longitude'} first`],
    ...more,
  });
  if (options.axisOrder) return [first(options.axisOrder === 'lat-lon' ? 'lat' : 'lon', {})];
  const inHeader = firstAxisOf(name);
  if (spots.length === 0) return [{ place: { usualAxis: inHeader } }];
  const inCells = spots.find((spot) => spot.firstAxis)?.firstAxis;
  const stated = inCells ?? inHeader ?? (areOnGrid(spots) ? 'lon' : undefined);
  if (stated) {
    const cause = (example: string): string =>
      `The numbers in ${example} fit only the other way round. Say which comes first.`;
    const findings =
      (inCells ?? inHeader) ? [] : [() => `${quote(name)} was read with the easting first.`];
    return [
      first(stated, { findings, place: { usualAxis: inHeader ?? stated } }),
      first(stated === 'lat' ? 'lon' : 'lat', {
        lead: -2,
        objection: { need: 'axisOrder', cause },
      }),
    ];
  }
  const cause = (example: string): string =>
    `The position ${example} does not show whether latitude or longitude comes first. Say which does.`;
  return (['lat', 'lon'] as const).map((axis) =>
    first(axis, {
      isInferred: true,
      doubt: { need: 'axisOrder', cause },
      findings: [
        () =>
          `Positions were read with the ${axis === 'lat' ? 'latitude' : 'longitude'} first, since many fit the globe only that way.`,
      ],
    }),
  );
};
