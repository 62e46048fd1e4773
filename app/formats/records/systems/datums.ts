import { datumNames } from './catalogue';
import { codeOf, isDefinition, keyOf, nearWgs84 } from './names';

/** What stands in a datum column and is not worth starting PROJ for: a blank, a date, a number. */
const NO_DATUM = /^([^a-z]*|unknown|not ?recorded|none|null|n\/?a)$/i;

/** Null for a name that several datums share. */
let codes: Map<string, string | null> | undefined;

async function codesByKey(): Promise<Map<string, string | null>> {
  const names = await datumNames();
  if (codes) return codes;
  codes = new Map();
  const ranks = new Map<string, number>();
  for (const { code, name, rank } of names) {
    const key = rank === 0 ? code : keyOf(name);
    if (!ranks.has(key)) ranks.set(key, rank);
    if (ranks.get(key) === rank)
      codes.set(key, (codes.has(key) ? codes.get(key) : code) === code ? code : null);
  }
  return codes;
}

/**
 * A datum as a table's cell spells it, as the code of its geographic system: `EPSG:4267` for NAD27.
 * Undefined for anything else, such as a projected or a vertical system.
 */
export async function findDatum(given: string): Promise<string | undefined> {
  const name = given.trim();
  if (name.length > 200 || isDefinition(name)) return undefined;
  const near = nearWgs84(name);
  if (near !== undefined) return `EPSG:${near}`;
  const code = codeOf(name);
  if (code === undefined ? NO_DATUM.test(name) : code < 1024 || code > 32_767) return undefined;
  // As in “WGS 84 (EPSG:4326)”, where both halves must agree.
  const halves = /^([^()]+)\(([^()]+)\)$/.exec(name)?.slice(1) ?? [];
  const [first, second] = await Promise.all(halves.map(findDatum));
  if (first !== undefined && first === second) return first;
  const key = code === undefined ? keyOf(name) : `EPSG:${code}`;
  return (await codesByKey()).get(key) ?? undefined;
}
