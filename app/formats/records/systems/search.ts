import { entries, type Entry } from './catalogue';
import { codeOf, keyOf, nearWgs84, wordsOf } from './names';

interface Indexed {
  readonly entry: Entry;
  readonly keys: readonly string[];
  readonly name: readonly string[];
  readonly aliases: readonly string[];
  readonly area: readonly string[];
  readonly countries: readonly (readonly string[])[];
  readonly standing: number;
}

/** An area is `Country - its regions`, or a list like `Europe: Country; Country - its regions`. */
function countriesIn(area: string): string[][] {
  const parts = /^[^:;]* - /.test(area) ? [area] : area.split(/[:;]/);
  return parts.flatMap((part) => (part.split(' - ')[0] ?? '').split(/[()]/).map(wordsOf));
}

/** Among equal matches, people most likely mean a whole country's modern grid, with a plain name. */
function standingOf({ code, name, squareDegrees, isProjected, isDeprecated }: Entry): number {
  const isModern = nearWgs84(name.split(' / ')[0] ?? '') !== undefined;
  const isVariant = /\([NEz]+-[NEz]+\)/.test(name);
  const size = Math.min(2, Math.log10(1 + (squareDegrees ?? 0))) / 5;
  const merits = Number(code.startsWith('EPSG')) + isProjected + (isModern ? 0.25 : 0) + size;
  return merits - isDeprecated - Number(isVariant) - wordsOf(name).length / 40;
}

let indexed: readonly Indexed[] | undefined;

async function index(): Promise<readonly Indexed[]> {
  const all = await entries();
  return (indexed ??= all.map((entry) => ({
    entry,
    keys: [entry.name, ...entry.aliases.split('\n')].map(keyOf),
    name: wordsOf(entry.name),
    aliases: wordsOf(`${entry.code} ${entry.aliases}`),
    area: wordsOf(entry.area),
    countries: countriesIn(entry.area),
    standing: standingOf(entry),
  })));
}

/** The system of that name, or the only current one that is also known by it. */
export async function findByName(name: string): Promise<Entry | undefined> {
  const key = keyOf(name);
  const found = key === '' ? [] : (await index()).filter(({ keys }) => keys.includes(key));
  const current = found.filter(({ entry }) => !entry.isDeprecated);
  const own = current.find(({ keys }) => keys[0] === key);
  const candidates = current.length > 0 ? current : found;
  return (own ?? (candidates.length === 1 ? candidates[0] : undefined))?.entry;
}

/** Whether one letter added, dropped or changed, or two swapped, turn one word into the other. */
function isSlip(a: string, b: string): boolean {
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  const agree = (skipA: number, skipB: number): boolean =>
    a.slice(same + skipA) === b.slice(same + skipB);
  const areSwapped = a[same] === b[same + 1] && a[same + 1] === b[same];
  return agree(1, 1) || agree(1, 0) || agree(0, 1) || (areSwapped && agree(2, 2));
}

function likeness(typed: string, words: readonly string[]): number {
  if (words.includes(typed)) return 1;
  const isNumber = /^\d/.test(typed);
  if ((!isNumber || typed.length > 2) && words.some((word) => word.startsWith(typed))) return 0.9;
  const maySlip = !isNumber && typed.length > 4;
  return maySlip &&
    words.some((word) => Math.abs(word.length - typed.length) < 2 && isSlip(typed, word))
    ? 0.5
    : 0;
}

/** Current systems by code, name or area, the best first. Only those that match the most words. */
export async function searchSystems(text: string, limit: number): Promise<Entry[]> {
  const code = codeOf(text.trim());
  const words = code === undefined ? wordsOf(text).slice(0, 12) : [String(code)];
  const key = keyOf(text);
  const scored = (await index()).flatMap((system) => {
    const { entry, keys, name, aliases, area, countries, standing } = system;
    const isExact = entry.code.endsWith(`:${code ?? ''}`) || keys.includes(key);
    if (entry.isDeprecated && !isExact) return [];
    const named = countries
      .filter((country) => country.every((word) => words.some((one) => likeness(one, [word]) > 0)))
      .flat();
    const scores = words.map((word) =>
      Math.max(
        likeness(word, named) * 3,
        likeness(word, name) * 3,
        likeness(word, area) * 2.6,
        likeness(word, aliases) * 2.5,
      ),
    );
    const matched = isExact ? words.length : scores.filter((score) => score > 0).length;
    if (matched === 0 || matched * 2 < words.length) return [];
    // A country's own grid, before those that it shares or that only mention it.
    const own = named.length > 0 && countries.length <= 3 ? 0.5 : 0;
    const score = scores.reduce((sum, one) => sum + one, standing + own + (isExact ? 10 : 0));
    return { entry, matched, score };
  });
  scored.sort((a, b) => b.matched - a.matched || b.score - a.score);
  return scored
    .filter(({ matched }) => matched === scored[0]?.matched)
    .slice(0, limit)
    .map(({ entry }) => entry);
}
