export type Tag = readonly [key: string, value: string];

/**
 * Pairs with unique keys, sorted by UTF-16 code unit. Not an object, so that `__proto__` is an
 * ordinary key; not a Map, so that tags are JSON as they stand.
 */
export type Tags = readonly Tag[];

export const NO_TAGS: Tags = [];

export function getTag(tags: Tags, key: string): string | null {
  for (const tag of tags) if (tag[0] === key) return tag[1];
  return null;
}

/** Sets a tag, or removes it when `value` is null. */
export function withTag(tags: Tags, key: string, value: string | null): Tags {
  const found = tags.findIndex((tag) => tag[0] >= key);
  const index = found < 0 ? tags.length : found;
  const replaced = tags[index]?.[0] === key ? 1 : 0;
  return value === null
    ? tags.toSpliced(index, replaced)
    : tags.toSpliced(index, replaced, [key, value]);
}

/** Of a repeated key, the last value stands. */
export function toTags(pairs: Iterable<Tag>): Tags {
  const given = [...pairs];
  return areSortedAndUnique(given)
    ? given
    : [...new Map(given)].sort((a, b) => (a[0] < b[0] ? -1 : 1));
}

export const areSortedAndUnique = (tags: Tags): boolean =>
  tags.every((tag, index) => index === 0 || (tags[index - 1]?.[0] ?? '') < tag[0]);
