import type { Notation } from '../../../../shared/exchange/options';
import { filledIn } from '../../sheet';
import { PACKED } from '../notations';
import { columnsOf, eastingFirst } from '../place';
import { AS_IT_IS, headersOf, spotsOf, UNNAMED_GRID, type Fork, type Twist } from './reading';

/** Numbers that look like degrees, and that only their headers tell apart. */
const LOOKALIKES = [
  {
    hint: /d\.mmss/i,
    name: 'degrees, minutes and seconds (DD.MMSS)',
    notation: 'ddmmss',
    scale: 1e4,
  },
  {
    hint: /(?<![a-z])rad(ians?)?(?![a-z])/i,
    name: 'radians',
    notation: undefined,
    scale: 180 / Math.PI,
  },
] as const;

export const lookalike: Fork = (place, context) => {
  const names = headersOf(place, context);
  const found = LOOKALIKES.find(({ hint }) => names.every((name) => hint.test(name)));
  if (!found || place.notation || context.options.notation) return AS_IT_IS;
  const { name, scale } = found;
  return [
    {
      place: { scale, notation: found.notation },
      findings: [(example) => `Positions like ${example} were read as ${name}.`],
    },
  ];
};

/** Numbers that are too large for degrees, under headers or beside letters that say they are. */
export const notation: Fork = (place, context) => {
  const { options, rows } = context;
  const as = (name: Exclude<Notation, 'degrees'>, more: Twist = {}): Twist => ({
    place: { notation: name },
    answer: { notation: name },
    traits: [`as ${PACKED[name].name}`],
    findings: [(example) => `Positions like ${example} were read as ${PACKED[name].name}.`],
    ...more,
  });
  if (options.notation) return options.notation === 'degrees' ? AS_IT_IS : [as(options.notation)];
  const spots = spotsOf(place, context);
  const isLettered = spots.some((spot) => spot.isLettered && !spot.reference && !spot.zone);
  if (place.kind !== 'degrees' && !isLettered) return AS_IT_IS;
  const cells = columnsOf(place).flatMap((column) => filledIn(rows, column));
  const isPadded = cells.some((cell) => /^\D*0\d{3,4}\.\d/.test(cell));
  const areLarge =
    spots.filter(({ first, second }) => Math.max(Math.abs(first), Math.abs(second)) > 360).length *
      2 >
    spots.length;
  if (!areLarge && !isPadded) return AS_IT_IS;
  const names = Object.keys(PACKED) as (keyof typeof PACKED)[];
  const hinted = names.find((name) => PACKED[name].hint.test(headersOf(place, context).join()));
  if (hinted) return [as(hinted)];
  // Latitudes and longitudes to a thousandth of a minute are a logger's; a grid has larger numbers.
  const isMinutes =
    cells.filter((cell) => /(?<!\d)\d{2,5}[.,]\d{3}/.test(cell)).length * 2 > cells.length;
  const isSeconds =
    cells.filter((cell) => /(?<![\d.,])\d{6,7}(?!\d)/.test(cell)).length * 2 > cells.length;
  const sure = isLettered && (isSeconds ? 'ddmmss' : 'ddmm');
  const likely = sure || (isMinutes && options.crs === undefined && 'ddmm');
  const isWhole = spots.every(({ first, second }) => Number.isInteger(first + second));
  const offered = names.filter((name) =>
    name === 'ddmm' ? !isSeconds : name === 'ddmmss' ? isSeconds : isWhole && !isSeconds,
  );
  if (likely) return [as(likely, { isInferred: true, lead: 2 }), { lead: areLarge ? 0 : -2 }];
  return [
    {},
    ...(options.crs
      ? []
      : offered.map((name) => as(name, { objection: UNNAMED_GRID, isInferred: true, lead: -0.5 }))),
  ];
};

/** One longitude beyond 180 among small ones is a slip. Many, or a run across 180 or 0, count to 360. */
export const fullCircle: Fork = (place, context) => {
  if (place.kind && place.kind !== 'degrees') return AS_IT_IS;
  const lons = spotsOf(place, context).map(
    (spot) => eastingFirst(spot, place, [spot.first, spot.second])[0],
  );
  const beyond = lons.filter((lon) => lon > 180 && lon <= 360);
  const isRun =
    beyond.length * 4 >= lons.length || lons.some((lon) => (lon > 160 && lon <= 180) || lon > 340);
  if (beyond.length === 0 || !isRun || lons.some((lon) => lon < 0)) return AS_IT_IS;
  return [
    { place: { wraps: true }, findings: [() => 'Longitudes were read as running from 0 to 360.'] },
  ];
};
