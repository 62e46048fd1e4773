import { posix } from 'node:path';
import { plural } from '../../shared/notes/text';
import type { Zip } from '../files/zip';
import { isPictureName } from '../photos/kinds';
import { quote, type Link, type Linked } from '../records/draft';
import type { Intake } from '../records/intake';
import type { JsonObject } from '../text/json';
import type { FileSet } from './find';
import { asUuid } from './identity';
import type { LayerRecords } from './records';

/** A value may be one name, or a list of names. */
const namesIn = (properties: JsonObject): string[] =>
  Object.values(properties)
    .flat()
    .filter((value) => typeof value === 'string' && isPictureName(value))
    .flatMap((value) => (value as string).split(/(?<=\.[a-z]{3,4})\s*[;,|\n]\s*/i))
    .filter((name) => isPictureName(name) && !/^https?:/i.test(name));

/** Finds the pictures that features name, in fields of their own or in a related table. */
export class Pictures {
  private readonly related = new Map<string, string[]>();
  private readonly missing = new Set<string>();

  constructor(private readonly surroundings: Zip) {}

  /** For several photos of a feature, QField and Mergin keep a table whose rows have its UUID. */
  async addTable(table: LayerRecords): Promise<void> {
    for await (const rows of table.batches())
      for (const { properties } of rows) {
        const names = namesIn(properties);
        for (const uuid of names.length > 0 ? Object.values(properties).map(asUuid) : [])
          if (uuid) this.related.set(uuid, [...(this.related.get(uuid) ?? []), ...names]);
      }
  }

  linksOf(set: FileSet, properties: JsonObject, uuid = ''): Linked {
    const links: Link[] = [];
    for (const name of [...namesIn(properties), ...(this.related.get(uuid) ?? [])]) {
      const address = this.find(name, posix.dirname(set.name));
      if (address === undefined) this.missing.add(name);
      else links.push({ address, kind: 'picture' });
    }
    return { document: '', links };
  }

  report(intake: Intake): void {
    const [first] = this.missing;
    if (first !== undefined)
      intake.finding(
        `Did not find ${plural(this.missing.size, 'picture')} that the features name, such as ${quote(first)}. Keep the photo folder beside the file, or zip the whole project.`,
      );
  }

  /** A path may be as it was on the phone, so ever shorter ends of it are tried. */
  private find(name: string, folder: string): string | undefined {
    const steps = name.split(/[\\/]/).filter((step) => !/^\.{0,2}$/.test(step));
    const ends = steps.map((_, index) => steps.slice(index).join('/'));
    if (steps.length === 1) ends.push(`DCIM/${name}`, `photos/${name}`);
    // A bare name is too little to go by where the path names a folder: cameras repeat them.
    else if (!/^([a-z]+:|[\\/])/i.test(name)) ends.pop();
    const folders = [folder, posix.dirname(folder)];
    return ends
      .flatMap((end) => folders.map((one) => posix.join(one, end)))
      .find((path) => this.surroundings.entry(path));
  }
}
