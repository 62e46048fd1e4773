import type { Candidate, ImportOptions } from '../../../shared/exchange/options';
import { FormatError } from '../../error';
import type { LonLat } from '../../records/centre';
import { quote } from '../../records/draft';
import { loadCountries, type Countries } from '../../world/countries';
import { spaced } from '../../world/sample';
import { describePlaces, kilometresBetween } from '../../world/whereabouts';
import { cellAt, type Row } from '../sheet';
import { isAutomatic } from './axis-names';
import { decimalsOf } from './degrees-or-not';
import { NOT_LIKE_DEGREES } from './objections';
import { axesOf, columnsOf, type Place } from './place';
import { readingsOf } from './readings/all';
import { headersOf, type Context, type Doubt, type Reading } from './readings/reading';
import { letterOf } from './sides';
import { CLEAR_LEAD, weighAll, type Weighed } from './weigh';

const SAME_PLACE_KILOMETRES = 0.025;
const ROUNDING_KILOMETRES = 0.08;
const MAX_CANDIDATES = 6;
const POINTS_TO_DRAW = 200;

export interface Decision {
  readonly place: Place;
  readonly findings: readonly string[];
}

export interface Evidence extends Context {
  readonly where: (line: number) => string;
}

/** The row's position as it is written. */
export const quotePosition = (row: Row, place: Place): string =>
  columnsOf(place)
    .sort((a, b) => a - b)
    .map((column) => quote(cellAt(row, column)))
    .join(', ');

const nameColumns = (place: Place, context: Context): string =>
  headersOf(place, context).map(quote).join(' and ');

const shareColumns = (a: Weighed, b: Weighed): boolean =>
  String(columnsOf(a.reading.place).sort()) === String(columnsOf(b.reading.place).sort());

/** One may be a copy of the other, rounded to three decimals. */
function agree(a: Weighed, b: Weighed): boolean {
  const isRounded = (point: LonLat): boolean => point.every((degrees) => decimalsOf(degrees) <= 3);
  const areNear = [...a.points].flatMap(([row, point]) => {
    const other = b.points.get(row);
    if (!other) return [];
    const isCopy = isRounded(point) !== isRounded(other);
    return (
      kilometresBetween(point, other) <= (isCopy ? ROUNDING_KILOMETRES : SAME_PLACE_KILOMETRES)
    );
  });
  return areNear.length > 0 && areNear.every(Boolean);
}

export function candidateOf(
  { reading, points, objection }: Weighed,
  context: Context,
  countries: Countries,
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
      label,
      ...reading.traits,
      ...(objection === NOT_LIKE_DEGREES ? ['in degrees'] : []),
    ].join(', '),
    options: { ...reading.answer, columns: { ...columns, ...reading.answer.columns } },
    points: places,
    whereabouts: places.length > 0 ? describePlaces(places, countries) : undefined,
  };
}

function findingsOf({ reading }: Weighed, example: string, context: Context): string[] {
  const { place } = reading;
  const [lat = '', lon = ''] = headersOf(place, context).map(quote);
  const findings = reading.findings.map((finding) => finding(example));
  if (place.kind && place.kind !== 'degrees' && !place.square && !context.options.columns?.lat)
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
  return findings;
}

/**
 * Weighs every reading of every place, and takes one only if it is clearly the best. Otherwise it
 * throws a question with the candidates. Undefined if no row can be read at all.
 */
export async function decide(
  places: readonly Place[],
  evidence: Evidence,
): Promise<Decision | undefined> {
  const countries = await loadCountries();
  const readings: Reading[] = [];
  for (const place of places) readings.push(...(await readingsOf(place, evidence)));
  const all = await weighAll(readings, evidence, countries);
  const [best, ...others] = all.toSorted((a, b) => b.score - a.score);
  if (!best) return undefined;
  const exampleOf = ({ example, reading }: Weighed): string =>
    `${quotePosition(example, reading.place)} at ${evidence.where(example.line)}`;

  const rivals: Weighed[] = [];
  for (const other of others)
    if (
      best.score - other.score < CLEAR_LEAD &&
      ![best, ...rivals].some((one) => agree(one, other))
    )
      rivals.push(other);
  const [rival] = rivals;
  const betweenColumns: Doubt = {
    need: 'columns',
    cause: () => {
      const names = new Set(
        [best, ...rivals].map(({ reading }) => nameColumns(reading.place, evidence)),
      );
      return `The table has positions in more than one place: ${[...names].slice(0, MAX_CANDIDATES).join('; ')}. Choose the ones to take.`;
    },
  };
  const ofRival =
    rival && (shareColumns(best, rival) ? (rival.objection ?? rival.reading.doubt) : undefined);
  const doubt = best.objection ?? (rival && (ofRival ?? betweenColumns));
  if (doubt) {
    const candidates = [best, ...rivals]
      .filter((one) => one.points.size > 0 || (doubt === betweenColumns && !one.reading.objection))
      .slice(0, MAX_CANDIDATES)
      .map((one) => candidateOf(one, evidence, countries));
    const subject = doubt === ofRival && rival ? rival : best;
    throw new FormatError(doubt.cause(exampleOf(subject)), { need: doubt.need, candidates });
  }

  // Of columns that say the same, the first: so the others stay tags, whatever their weights.
  const taken =
    all.find((one) => !one.objection && one.points.size >= best.points.size && agree(one, best)) ??
    best;
  const passedOver = others.find(
    (one) => !one.objection && one.points.size > 0 && !shareColumns(one, best) && !agree(one, best),
  );
  const reference = taken.found.find(({ spot }) => spot.reference)?.spot.reference;
  return {
    place: taken.reading.place,
    findings: [
      ...findingsOf(taken, exampleOf(taken), evidence),
      ...(reference
        ? [`The positions are ${reference}, each taken at the south-west corner of its square.`]
        : []),
      ...(passedOver
        ? [
            `Other positions, in ${nameColumns(passedOver.reading.place, evidence)}, were kept as tags.`,
          ]
        : []),
    ],
  };
}
