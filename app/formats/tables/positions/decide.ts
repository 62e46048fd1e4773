import { FormatError } from '../../error';
import type { LonLat } from '../../records/centre';
import { loadCountries } from '../../world/countries';
import { kilometresBetween } from '../../world/whereabouts';
import { isAutomatic } from './axis-names';
import { decimalsOf } from './degrees-or-not';
import { candidateOf, findingsOf, nameColumns, quotePosition } from './describe';
import { columnsOf, isBlank, type Place } from './place';
import { readingsOf } from './readings/all';
import { headersOf, type Context, type Doubt, type Reading } from './readings/reading';
import { CLEAR_LEAD, weighAll, type Weighed } from './weigh';

const SAME_PLACE_KILOMETRES = 0.025;
const ROUNDING_KILOMETRES = 0.08;
const MAX_CANDIDATES = 6;

export interface Decision {
  readonly place: Place;
  /** For rows that have nothing in its columns. */
  readonly standIn?: Place;
  readonly findings: readonly string[];
}

export interface Evidence extends Context {
  readonly where: (line: number) => string;
}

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

/** Other columns may fill the gaps if they say the same wherever both are filled, or never both are. */
function canStandIn(other: Weighed, taken: Weighed, context: Context): boolean {
  const { place, doubt } = other.reading;
  if (other.objection ?? doubt) return false;
  if (shareColumns(other, taken) || headersOf(place, context).some(isAutomatic)) return false;
  const rows = [...other.points.keys()];
  const inGaps = rows.filter((row) => isBlank(row, taken.reading.place));
  if (inGaps.length === 0 || other.found.some(({ spot }) => spot.shape)) return false;
  const isSure = place.kind === 'degrees' || other.found.every(({ spot }) => spot.zone);
  return inGaps.length === rows.length ? isSure : agree(other, taken);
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

  // A guess at how other columns are packed is nothing against columns that read as they are.
  const isFarFetched = (one: Weighed): boolean =>
    Boolean(one.objection && one.reading.place.notation) &&
    !best.objection &&
    !shareColumns(one, best);
  const rivals: Weighed[] = [];
  for (const other of others.filter((one) => !isFarFetched(one)))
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
    const offered = [best, ...rivals]
      .filter((one) => one.points.size > 0 || (doubt === betweenColumns && !one.reading.objection))
      .slice(0, MAX_CANDIDATES);
    const areAlike = offered.every(
      (one) => shareColumns(one, best) && one.reading.traits.length > 0,
    );
    const candidates = offered.map((one) => candidateOf(one, evidence, countries, !areAlike));
    const subject = doubt === ofRival && rival ? rival : best;
    throw new FormatError(doubt.cause(exampleOf(subject)), { need: doubt.need, candidates });
  }

  // Of columns that say the same, the first: so the others stay tags, whatever their weights.
  const taken =
    all.find((one) => !one.objection && one.points.size >= best.points.size && agree(one, best)) ??
    best;
  const standIn = [best, ...others].find((one) => canStandIn(one, taken, evidence));
  const passedOver = others.find(
    (one) =>
      !(standIn && agree(one, standIn)) &&
      !one.objection &&
      one.points.size > 0 &&
      !shareColumns(one, best) &&
      !agree(one, best),
  );
  const findings = findingsOf(taken, exampleOf(taken), evidence);
  if (passedOver)
    findings.push(
      `Other positions, in ${nameColumns(passedOver.reading.place, evidence)}, were kept as tags.`,
    );
  return { place: taken.reading.place, standIn: standIn?.reading.place, findings };
}
