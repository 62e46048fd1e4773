import type { Tag } from '../../shared/notes/tags';
import { FormatError } from '../error';
import type { Source } from '../format';
import { quote } from '../records/draft';
import type { Intake } from '../records/intake';
import { importSheets } from '../tables/import';
import { isFilled, type Row, type Sheet } from '../tables/sheet';
import { asText, EVERY_LIST, isObject, parseJson, type Json, type JsonObject } from '../text/json';
import { flatten } from './fields';
import { outlineOf } from './outline';

const MAX_COLUMNS = 20_000;
/** Each list takes its own passes through the file. */
const MAX_LISTS = 20;
const PLACED_ITEM = /\[\].*\.(lat|latitude|geometry|coordinates|location)$/i;

/** `list` is the path to the item's list, such as `data:stations`. */
type Take = (item: Json, list: string) => void;

/** Each list of objects is a table, with a column for every key that any of them has. */
export async function* readPlainJson(source: Source, intake: Intake): AsyncGenerator<void> {
  const { name, options } = source;
  const lists = await findLists(source, intake);
  const names = [...lists.keys()];
  if (options.sheet !== undefined && !lists.has(options.sheet))
    throw new FormatError(
      `The file has no list ${quote(options.sheet)}. Choose one of ${names.map(quote).join(', ')}.`,
    );
  const sheets = [...lists]
    .filter(([list]) => (options.sheet ?? list) === list)
    .map(([list, keys]) => sheetOf(source, list, [...keys], names.length > 1));
  const layout = names.length > 1 ? { sheets: names } : {};
  yield* importSheets(sheets, { name, options, layout }, intake);
}

async function findLists(source: Source, intake: Intake): Promise<Map<string, Set<string>>> {
  const lists = new Map<string, Set<string>>();
  const take: Take = (item, list) => {
    const keys = lists.get(list) ?? new Set();
    lists.set(list, keys);
    if (isObject(item)) for (const [key] of fieldsOf(item)) keys.add(key);
    if (keys.size > MAX_COLUMNS || lists.size > MAX_LISTS)
      throw new FormatError(
        'The JSON has too many different keys or lists to be a table. Export it as one list of objects, or as GeoJSON.',
      );
  };
  const steps = walk(source, source.preview(), take, intake);
  while (!(await steps.next()).done);
  if (lists.size > 0) return lists;
  throw new FormatError(
    'The file is JSON but not GeoJSON, and holds no list of objects with positions. Export it as GeoJSON.',
  );
}

function walk(
  { head }: Source,
  text: AsyncIterable<string>,
  take: Take,
  intake?: Intake,
): AsyncGenerator<void> {
  const outline = outlineOf(head);
  const isOneItem = outline.has(/^\.lat(itude)?$/i) && !outline.has(PLACED_ITEM);
  const isLines = outline.isLines || isOneItem;
  let hasItems = false;
  return parseJson(text, {
    list: isLines && !head.startsWith('[') ? undefined : EVERY_LIST,
    item(item, _line, path): void {
      hasItems = true;
      take(item, path.join(':'));
    },
    root(value): void {
      if (!isObject(value) || hasItems) return;
      for (const item of isLines ? [value] : itemsIn(value)) take(item, '');
    },
    repair: (where, reason) => intake?.repair(where, reason),
  });
}

/** With no list, objects may stand under their ids. Or the whole is one, if it has any number. */
function itemsIn(object: JsonObject): JsonObject[] {
  const members = Object.entries(object);
  const children = members.flatMap(([id, value]) => (isObject(value) ? [{ id, value }] : []));
  const [first, second] = children;
  if (first && children.length === members.length) {
    if (!second) return itemsIn(first.value);
    if (Object.keys(first.value).some((key) => key in second.value))
      return children.map(({ id, value }) => ({ id, ...value }));
  }
  const isNumber = ([, text]: Tag): boolean =>
    /\d[.,]\d+(?![.\d])|\d{5}/.test(text) && !/\d\.\d+\.\d/.test(text);
  return flatten(object).some(isNumber) ? [object] : [];
}

/** Google counts degrees in units of 10⁻⁷. */
const fieldsOf = (item: JsonObject): Tag[] =>
  flatten(item).map(([key, value]) =>
    /(lat|latitude|lng|longitude)E7$/i.test(key) && /^-?\d+$/.test(value)
      ? [key.slice(0, -2), (Number(value) / 1e7).toFixed(7)]
      : [key, value],
  );

/** A list of lists has no keys, and may have its header as the first item. */
function sheetOf(source: Source, list: string, keys: string[], isNamed: boolean): Sheet {
  const cellsOf = (item: Json): string[] => {
    if (!isObject(item)) return [item].flat().map((cell) => asText(cell) ?? '');
    const fields = new Map(fieldsOf(item));
    return keys.map((key) => fields.get(key) ?? '');
  };
  return {
    name: list,
    where: (line) => `item ${line - 1}${isNamed ? ` of ${quote(list)}` : ''}`,
    async *rows(pass): AsyncGenerator<Row[]> {
      const rows: Row[] = keys.length > 0 ? [{ line: 1, cells: keys }] : [];
      let line = 1;
      const take: Take = (item, itsList) => {
        if (itsList === list) rows.push({ line: ++line, cells: cellsOf(item) });
      };
      const steps = walk(source, pass === 'last' ? source.text() : source.preview(), take);
      try {
        for (let done = false; !done;) {
          done = (await steps.next()).done === true;
          yield rows.splice(0).filter(({ cells }) => cells.some(isFilled));
        }
      } finally {
        await steps.return(undefined);
      }
    },
  };
}
