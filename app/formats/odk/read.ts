import type { Zip, ZipEntry } from '../files/zip';
import type { Reader } from '../format';
import { isClutter } from '../photos/kinds';

/** `trees.csv`, and after it each table that is named like `trees-tree.csv`. Empty if there are none. */
function tablesIn(zip: Zip | undefined): ZipEntry[] {
  const [main, ...others] = (zip?.entries ?? [])
    .filter(({ name }) => /\.csv$/i.test(name) && !isClutter(name) && !/(^|\/)media\//.test(name))
    .sort((a, b) => a.name.length - b.name.length);
  const stem = main?.name.slice(0, -'.csv'.length) ?? '';
  const isPart = ({ name }: ZipEntry): boolean =>
    name.startsWith(`${stem}-`) || name.startsWith(`${stem} - `);
  return main && others.length > 0 && others.every(isPart) ? [main, ...others] : [];
}

/** ODK Central and Briefcase export a form's submissions as one table, and each repeat as another. */
export const odkReader: Reader = {
  name: 'ODK submissions',
  extensions: [],
  recognises: ({ zip }) => tablesIn(zip).length > 0,
  async *read({ zip, options }, intake): AsyncGenerator<void> {
    yield* (await import('./submissions')).readSubmissions(tablesIn(zip), options, intake);
  },
};
