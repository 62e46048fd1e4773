import type { Tag } from '../../shared/notes/tags';
import type { XmlElement } from '../text/elements';
import { htmlToText } from '../text/html';
import type { Draft } from './draft';

/** In order of preference. A name stands in for a description, and stays a tag. */
const DESCRIPTION_KEYS = [
  'description',
  'desc',
  'note',
  'notes',
  'text',
  'comment',
  'cmt',
  'remarks',
];
const NAME_KEYS = ['name', 'title'];
const NESTED_NAME =
  /^(location|place|poi|venue|site|info|details|data):(business )?(name|title)$|^(name|title):[a-z]{2}$/i;

/** For a feature that is only a list of fields: one becomes the description, and the rest tags. */
export function describeFields(
  fields: readonly Tag[],
  { nested = false } = {},
): Pick<Draft, 'tags' | 'events'> {
  const description = findField(fields, DESCRIPTION_KEYS);
  const name =
    description ??
    findField(fields, NAME_KEYS) ??
    (nested ? fields.find(([key]) => NESTED_NAME.test(key)) : undefined);
  return {
    tags: fields.filter((field) => field !== description),
    events: [{ action: 'opened', text: name?.[1] ?? '' }],
  };
}

export function findField(fields: readonly Tag[], keys: readonly string[]): Tag | undefined {
  for (const wanted of keys) {
    const found = fields.find(
      ([key, value]) => value !== '' && key.trim().toLowerCase() === wanted,
    );
    if (found) return found;
  }
  return undefined;
}

/** Gathers fields from XML. A blank one is left out, and a key's several values are joined by `;`. */
export class Fields {
  private readonly values = new Map<string, Set<string>>();

  add(key: string, value: string | undefined): void {
    const text = value?.trim();
    if (text) this.values.set(key, (this.values.get(key) ?? new Set<string>()).add(text));
  }

  /** Every value in an element that no schema here describes, under the name of its own element. */
  addLeaves({ name, prefixedName, attributes, text, children }: XmlElement): void {
    if (attributes.k !== undefined) return this.add(attributes.k, attributes.v ?? text);
    // An extension's own name is not the feature's.
    const key = name === 'name' ? prefixedName : name;
    if (children.length === 0) this.add(key, htmlToText(text));
    for (const [attribute, value] of Object.entries(attributes))
      if (!/^(xmlns|xsi:)/.test(attribute))
        this.add(attribute === 'href' ? key : `${key}:${attribute}`, value);
    for (const child of children) this.addLeaves(child);
  }

  list(): Tag[] {
    return Array.from(this.values, ([key, values]) => [key, [...values].join(';')]);
  }
}
