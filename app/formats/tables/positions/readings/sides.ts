import { quote } from '../../../records/draft';
import { filledIn } from '../../sheet';
import { axisOf } from '../axis-names';
import { hemispheresOf } from '../companions';
import { axesOf, columnsOf, type AxisColumn } from '../place';
import { meaningOfO, sideOfWord, sidesIn, type Axis } from '../sides';
import { areOnGrid, AS_IT_IS, chosenOr, spotsOf, type Doubt, type Fork } from './reading';

/** Columns of N and S, or of E and W, and headers that say which way they count. */
export const sides: Fork = ({ columns, kind }, context) => {
  if ('position' in columns) return AS_IT_IS;
  const { headers, rows, options } = context;
  const isGrid = areOnGrid(spotsOf({ columns }, context)) && (kind === 'xy' || kind === 'grid');
  const found = isGrid ? {} : hemispheresOf(context, columns);
  const describe = (axis: Axis, role: 'ns' | 'ew'): AxisColumn => {
    const name = axisOf(headers[columns[axis].column] ?? '');
    // `south_lat` beside `north_lat` is the edge of a box, and `lat_s` after `lat_m` is seconds.
    const hasOpposite = headers
      .map(axisOf)
      .some(
        (other) =>
          other?.axis === axis &&
          other.side &&
          other.side !== name?.side &&
          columns[axis].minutes === undefined,
      );
    // An `s` that both headers have, as in `s_lat` and `s_lon`, is short for something else.
    const partner = axisOf(headers[columns[axis === 'lat' ? 'lon' : 'lat'].column] ?? '');
    const isShared = partner?.others.some((word) => sideOfWord(word) === name?.side);
    const side =
      name?.axis === axis && !hasOpposite && !isShared && !isGrid ? name.side : undefined;
    return { ...columns[axis], side, hemisphere: chosenOr(context, role, found[axis]) };
  };
  const sided = { lat: describe('lat', 'ns'), lon: describe('lon', 'ew') };
  const [axis, role] =
    found.lat === undefined ? (['lon', 'ew'] as const) : (['lat', 'ns'] as const);
  if (!found.isDoubtful || options.columns?.[role] !== undefined)
    return [{ place: { columns: sided } }];
  const without = { columns: { ...sided, [axis]: { ...sided[axis], hemisphere: undefined } } };
  const isSigned = filledIn(rows, columns[axis].column).some((cell) => /^[-−]/.test(cell));
  if (isSigned) return [{ place: without }];
  const header = headers[found[axis] ?? -1] ?? '';
  const doubt: Doubt = {
    need: 'reading',
    cause: (example) =>
      `The column ${quote(header)} may give the hemisphere of positions like ${example}, or mean something else. Say which.`,
  };
  return [
    {
      place: without,
      answer: { columns: { [role]: null } },
      traits: [`with ${quote(header)} as a tag`],
      doubt,
    },
    {
      place: { columns: sided },
      answer: { columns: { [role]: header } },
      traits: [`with ${quote(header)} as the hemisphere`],
      doubt,
    },
  ];
};

export const letterO: Fork = (place, { headers, rows, options }) => {
  const [, lon] = axesOf(place);
  const cells = [columnsOf(place).at(-1), lon?.hemisphere].flatMap((column) =>
    filledIn(rows, column),
  );
  const letters = new Set([
    ...cells.filter((cell) => cell.length < 60).flatMap(sidesIn),
    ...(lon?.side ? [lon.side] : []),
  ]);
  const meaning = options.letterO ?? meaningOfO(letters, headers);
  if (!letters.has('O')) return [{ place: { letterO: meaning } }];
  const doubt: Doubt = {
    need: 'reading',
    cause: (example) =>
      `The O of ${example} is east in German and Dutch, but west in French, Spanish, Portuguese and Italian. Say which it is.`,
  };
  return (meaning ? [meaning] : (['west', 'east'] as const)).map((side) => ({
    place: { letterO: side },
    answer: { letterO: side },
    traits: [`with O for ${side}`],
    findings: [() => `O was read as ${side}.`],
    doubt,
  }));
};
