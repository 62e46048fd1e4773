import { POINT_FORMATS, type Candidate, type PointFormat } from '../../../shared/exchange/options';
import { loadCountries } from '../../world/countries';
import { filledIn } from '../sheet';
import { parseCoordinate } from './cells';
import { candidateOf } from './describe';
import { gatherPlaces } from './gather';
import { plainReading, type Context } from './readings/reading';
import { weighAll } from './weigh';

const FIELDS = { P: 'Point', N: 'Northing', E: 'Easting', Z: 'Elevation', D: 'Description' };
const MAX_PAIRS = 2;

/** The headers that a surveyor's list of points leaves out. */
export const headersOfFormat = (format: PointFormat): string[] =>
  Array.from(format, (letter) => FIELDS[letter as keyof typeof FIELDS]);

/** What can be offered for a table whose headers, if it has any, name no position. */
export async function offerUnnamed(context: Context, hasHeader: boolean): Promise<Candidate[]> {
  const { headers, rows, options } = context;
  const countries = await loadCountries();
  const holds = (column: number, pattern: RegExp): boolean => {
    const cells = filledIn(rows, column);
    return (
      cells.filter((cell) => pattern.test(cell) && parseCoordinate(cell)).length * 2 > cells.length
    );
  };
  const offer = async (table: Context, lat: number, lon: number): Promise<Candidate[]> => {
    const columns = { lat: table.headers[lat], lon: table.headers[lon] };
    const chosen = { ...table, options: { ...options, columns } };
    const readings = gatherPlaces(chosen, chosen.options).map(plainReading);
    const weighed = await weighAll(readings, chosen, countries);
    return weighed.map((one) => candidateOf(one, chosen, countries));
  };

  const candidates: Candidate[] = [];
  const isPointList =
    !hasHeader && headers.length >= 4 && [1, 2, 3].every((column) => holds(column, /\d/));
  for (const pointFormat of isPointList ? POINT_FORMATS : []) {
    const fields = headersOfFormat(pointFormat);
    for (const found of await offer(context, fields.indexOf(FIELDS.N), fields.indexOf(FIELDS.E))) {
      const label = `${pointFormat}: ${fields.join(', ').toLowerCase()}`;
      candidates.push({ ...found, label, options: { pointFormat } });
    }
  }
  const exact = (column: number): boolean =>
    holds(column, options.crs ? /\d{5}/ : /^\D*\d{1,3}[.,]\d{2}/);
  const firsts = isPointList
    ? []
    : [...headers.keys()].filter((column) => exact(column) && exact(column + 1));
  for (const first of firsts.slice(0, MAX_PAIRS)) {
    const both = [
      ...(await offer(context, first, first + 1)),
      ...(await offer(context, first + 1, first)),
    ];
    candidates.push(...both.filter(({ points }) => points.length > 0));
  }
  return candidates;
}
