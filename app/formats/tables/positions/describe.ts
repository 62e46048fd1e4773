import type { Candidate, ImportOptions } from '../../../shared/exchange/options';
import { quote } from '../../records/draft';
import type { Countries } from '../../world/countries';
import { spaced } from '../../world/sample';
import { describePlaces } from '../../world/whereabouts';
import { cellAt, type Row } from '../sheet';
import { axisOf, isAutomatic } from './axis-names';
import { NOT_LIKE_DEGREES } from './objections';
import { axesOf, columnsOf, type Place } from './place';
import { headersOf, type Context } from './readings/reading';
import { letterOf } from './sides';
import type { Weighed } from './weigh';

const POINTS_TO_DRAW = 200;
const UNREAD_PART = /^(sign[oe]?|vorzeichen|hundredths?|thousandths?|frac\w*)$/;
const UNCONVERTED_DATUM = /GCJ.?02|BD.?09|Tokyo/i;

/** The row's position as it is written. */
export const quotePosition = (row: Row, place: Place): string =>
  columnsOf(place)
    .sort((a, b) => a - b)
    .map((column) => quote(cellAt(row, column)))
    .join(', ');

export const nameColumns = (place: Place, context: Pick<Context, 'headers'>): string =>
  headersOf(place, context).map(quote).join(' and ');

/** Where all candidates have the same columns, their traits alone tell them apart. */
export function candidateOf(
  { reading, points, objection }: Weighed,
  context: Context,
  countries: Countries,
  namesColumns = true,
): Candidate {
  const [first = '', lon] = headersOf(reading.place, context);
  const columns: ImportOptions['columns'] =
    lon === undefined ? { position: first } : { lat: first, lon };
  const isOnGrid = reading.place.zone !== undefined || context.options.crs !== undefined;
  const [north, east] = isOnGrid ? ['northing', 'easting'] : ['latitude', 'longitude'];
  const label =
    lon === undefined ? quote(first) : `${quote(first)} as ${north} and ${quote(lon)} as ${east}`;
  const places = spaced([...points.values()], POINTS_TO_DRAW);
  return {
    label: [
      ...(namesColumns ? [label] : []),
      ...reading.traits,
      ...(objection === NOT_LIKE_DEGREES ? ['in degrees'] : []),
    ].join(', '),
    options: { ...reading.answer, columns: { ...columns, ...reading.answer.columns } },
    points: places,
    whereabouts: places.length > 0 ? describePlaces(places, countries) : undefined,
  };
}

/** For the report on the reading that was taken. */
export function findingsOf(
  { reading, found }: Weighed,
  example: string,
  context: Context,
): string[] {
  const { place } = reading;
  const [lat = '', lon = ''] = headersOf(place, context).map(quote);
  const findings = reading.findings.map((finding) => finding(example));
  if ((place.kind === 'xy' || place.kind === 'size') && !context.options.columns?.lat)
    findings.unshift(
      `${lon} was read as the easting or longitude, and ${lat} as the northing or latitude.`,
    );
  if (headersOf(place, context).some(isAutomatic))
    findings.push(
      `${lat} is where the form was opened, which may not be the place that it describes.`,
    );
  for (const { column, minutes, seconds, side } of axesOf(place)) {
    const name = (one: number | undefined): string => quote(context.headers[one ?? -1] ?? '');
    const letter = side && letterOf(side, place.letterO);
    if (letter === 'S' || letter === 'W')
      findings.push(`${name(column)} was read as degrees ${letter === 'S' ? 'south' : 'west'}.`);
    if (minutes !== undefined)
      findings.push(
        `${name(column)} has its minutes in ${name(minutes)}${seconds === undefined ? '' : ` and its seconds in ${name(seconds)}`}.`,
      );
  }
  for (const header of context.headers)
    if (axisOf(header)?.others.some((word) => UNREAD_PART.test(word)))
      findings.push(
        `${quote(header)} may be part of the position, but was kept as a tag. Check the map.`,
      );
  const [datum] = UNCONVERTED_DATUM.exec(lat) ?? [];
  if (datum && !context.options.crs)
    findings.push(
      `The header names ${datum}, but the positions were taken as WGS 84, so they may be off by some hundred metres.`,
    );
  const reference = found.find(({ spot }) => spot.reference)?.spot.reference;
  if (reference)
    findings.push(
      `The positions are ${reference}, each taken at the south-west corner of its square.`,
    );
  return findings;
}
