import type { Assignment } from '../changes/edits';
import { tagField } from '../notes/fields';
import type { Note } from '../notes/note';
import { getTag } from '../notes/tags';
import { compilePattern } from '../query/pattern';

/** What to do with a note that has the new key already, with another value. */
export type Clash = 'leave' | 'overwrite' | 'keep' | 'join';

export type TagOperation =
  /** A null value removes the tag. */
  | {
      readonly kind: 'assign';
      readonly tags: readonly (readonly [key: string, value: string | null])[];
    }
  | {
      readonly kind: 'fill' | 'listAdd' | 'listRemove';
      readonly key: string;
      readonly value: string;
    }
  | { readonly kind: 'rename'; readonly key: string; readonly to: string; readonly clash: Clash }
  /** With no key, it looks in every tag. */
  | {
      readonly kind: 'replace';
      readonly key: string;
      readonly find: string;
      readonly by: string;
      readonly isPattern: boolean;
    }
  /** With no key, each hashtag becomes a tag of its own. */
  | { readonly kind: 'hashtags'; readonly key: string };

export type Operation =
  | TagOperation
  | { readonly kind: 'close' | 'reopen' | 'comment'; readonly text: string }
  | { readonly kind: 'hide' | 'restore' };

/** The values that an operation gives one note, and whether that loses a value that it had. */
export interface Retagging {
  readonly assignments: readonly Assignment[];
  readonly overwrites: boolean;
}

const NOTHING: Retagging = { assignments: [], overwrites: false };
const HASHTAG = /(?<![\p{L}\p{N}&/#=?])#([\p{L}\p{N}\p{M}_-]{1,255})/gu;

const itemsOf = (list: string | null): string[] =>
  (list ?? '')
    .split(';')
    .map((item) => item.trim())
    .filter(Boolean);

/** Keeps the list's own spelling when it has all the items already. */
function withItems(list: string | null, items: readonly string[]): string | null {
  const present = itemsOf(list);
  const added = [...new Set(items)].filter((item) => !present.includes(item));
  return added.length > 0 ? [...present, ...added].join(';') : list;
}

function withoutItems(list: string | null, items: readonly string[]): string | null {
  const present = itemsOf(list);
  const kept = present.filter((item) => !items.includes(item));
  return kept.length < present.length ? kept.join(';') || null : list;
}

function hashtagsOf(note: Note): string[] {
  const text = [
    note.description,
    ...note.comments.filter((comment) => !comment.withdrawn).map((comment) => comment.text),
  ].join('\n');
  // A number alone, as in "house #12", is no hashtag.
  return [...new Set(Array.from(text.matchAll(HASHTAG), (match) => match[1] ?? ''))].filter(
    (word) => /\p{L}/u.test(word),
  );
}

const adding = (key: string, value: string | null): Retagging => ({
  assignments: [[tagField(key), value]],
  overwrites: false,
});

/** The operation as a function of a note, or what is wrong with it. */
export function retagger(operation: TagOperation): ((note: Note) => Retagging) | string {
  switch (operation.kind) {
    case 'assign': {
      const assignments = operation.tags.map(([key, value]): Assignment => [tagField(key), value]);
      const overwritesIn = (note: Note): boolean =>
        operation.tags.some(
          ([key, value]) => value !== null && (getTag(note.tags, key) ?? value) !== value,
        );
      return (note) => ({ assignments, overwrites: overwritesIn(note) });
    }
    case 'fill':
      return (note) => adding(operation.key, getTag(note.tags, operation.key) ?? operation.value);
    case 'listAdd':
    case 'listRemove': {
      const change = operation.kind === 'listAdd' ? withItems : withoutItems;
      const items = itemsOf(operation.value);
      return (note) => adding(operation.key, change(getTag(note.tags, operation.key), items));
    }
    case 'rename':
      return operation.key === operation.to
        ? 'The new key is the same as the old one.'
        : (note) => rename(note, operation);
    case 'replace':
      return replacer(operation);
    case 'hashtags':
      return (note) => {
        const words = hashtagsOf(note);
        if (operation.key)
          return adding(operation.key, withItems(getTag(note.tags, operation.key), words));
        return {
          assignments: words.map((word) => [tagField(word), getTag(note.tags, word) ?? 'yes']),
          overwrites: false,
        };
      };
  }
}

function rename(
  note: Note,
  { key, to, clash }: Extract<TagOperation, { kind: 'rename' }>,
): Retagging {
  const moved = getTag(note.tags, key);
  const there = getTag(note.tags, to) ?? moved;
  if (moved === null || (there !== moved && clash === 'leave')) return NOTHING;
  const value = {
    leave: moved,
    overwrite: moved,
    keep: there,
    join: withItems(there, itemsOf(moved)),
  }[clash];
  return {
    assignments: [
      [tagField(key), null],
      [tagField(to), value],
    ],
    overwrites: there !== moved && clash !== 'join',
  };
}

function replacer({
  key,
  find,
  by,
  isPattern,
}: Extract<TagOperation, { kind: 'replace' }>): ((note: Note) => Retagging) | string {
  const pattern = isPattern ? compilePattern(find, false) : null;
  if (typeof pattern === 'string') return pattern;
  const known = new Map<string, string>();
  const replace = (value: string): string => {
    if (!pattern) return value.replaceAll(find, () => by);
    const result = known.get(value) ?? pattern.matcher(value).replaceAll(by);
    known.set(value, result);
    return result;
  };
  return (note) => ({
    assignments: note.tags
      .filter((tag) => !key || tag[0] === key)
      .map(([name, value]) => [tagField(name), replace(value) || null]),
    overwrites: false,
  });
}

export function labelOfOperation(operation: Operation): string {
  switch (operation.kind) {
    case 'assign': {
      const [first, ...others] = operation.tags;
      if (!first || others.length > 0) return `Change ${operation.tags.length} tags`;
      return first[1] === null ? `Remove tag ${first[0]}` : `Set ${first[0]}=${first[1]}`;
    }
    case 'fill':
      return `Set missing ${operation.key}=${operation.value}`;
    case 'listAdd':
      return `Add ${operation.value} to ${operation.key}`;
    case 'listRemove':
      return `Remove ${operation.value} from ${operation.key}`;
    case 'rename':
      return `Rename tag ${operation.key} to ${operation.to}`;
    case 'replace':
      return `Replace “${operation.find}” in ${operation.key || 'all tags'}`;
    case 'hashtags':
      return 'Turn hashtags into tags';
    default:
      return operation.kind.charAt(0).toUpperCase() + operation.kind.slice(1);
  }
}
