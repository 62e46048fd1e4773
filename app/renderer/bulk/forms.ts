import type { Clash, Operation } from '../../shared/bulk/operations';
import {
  diffTagLines,
  parseTagText,
  strayWildcard,
  type TagLine,
} from '../../shared/bulk/tag-text';
import { cleanText } from '../../shared/notes/text';

export const BLANK = {
  key: '',
  value: '',
  to: '',
  find: '',
  by: '',
  text: '',
  lines: '',
  clash: 'leave' as Clash,
  isPattern: false,
};
export type FormValues = typeof BLANK;

export interface Form {
  readonly name: string;
  /** The fields that it shows, with their labels. */
  readonly fields: Partial<Record<keyof FormValues, string>>;
  readonly needs?: readonly (keyof FormValues)[];
  readonly hint?: string;
  /** `before` is what the text form began with. Returns a fault as text. */
  readonly build: (values: FormValues, before: readonly TagLine[]) => Operation | string;
}

const keyAndValue = (name: string, valueLabel: string, build: Form['build']): Form => ({
  name,
  fields: { key: 'Key', value: valueLabel },
  needs: ['key', 'value'],
  build,
});

export const FORMS = {
  set: keyAndValue('Set a tag', 'Value', ({ key, value }) => ({
    kind: 'assign',
    tags: [[key, value]],
  })),
  fill: keyAndValue('Set a tag where it is missing', 'Value', ({ key, value }) => ({
    kind: 'fill',
    key,
    value,
  })),
  remove: {
    name: 'Remove a tag',
    fields: { key: 'Key' },
    needs: ['key'],
    build: ({ key }) => ({ kind: 'assign', tags: [[key, null]] }),
  },
  rename: {
    name: 'Rename or merge a key',
    fields: { key: 'Key', to: 'New key', clash: 'Where the new key has another value' },
    needs: ['key', 'to'],
    build: ({ key, to, clash }) => ({ kind: 'rename', key, to, clash }),
  },
  replace: {
    name: 'Find and replace in values',
    fields: {
      find: 'Find',
      by: 'Replace with',
      key: 'Only in key',
      isPattern: 'Regular expression, with $1 for a group',
    },
    needs: ['find'],
    hint: 'Case matters. A value that ends up empty removes its tag.',
    build: ({ key, find, by, isPattern }) => ({ kind: 'replace', key, find, by, isPattern }),
  },
  listAdd: keyAndValue('Add to a ; list', 'Item', ({ key, value }) => ({
    kind: 'listAdd',
    key,
    value,
  })),
  listRemove: keyAndValue('Remove from a ; list', 'Item', ({ key, value }) => ({
    kind: 'listRemove',
    key,
    value,
  })),
  hashtags: {
    name: 'Turn #hashtags into tags',
    fields: { key: 'List them under key' },
    hint: 'With no key, #survey becomes survey=yes. The text stays as it is.',
    build: ({ key }) => ({ kind: 'hashtags', key }),
  },
  lines: {
    name: 'Edit tags as text',
    fields: { lines: 'Tags, one key=value a line' },
    hint: 'A * stands for values that differ, and leaves them alone.',
    build: ({ lines }, before) => {
      const after = parseTagText(lines);
      if (typeof after === 'string') return after;
      return strayWildcard(before, after) ?? { kind: 'assign', tags: diffTagLines(before, after) };
    },
  },
  comment: {
    name: 'Comment',
    fields: { text: 'Comment' },
    needs: ['text'],
    build: ({ text }) => ({ kind: 'comment', text }),
  },
  close: {
    name: 'Close',
    fields: { text: 'Comment (optional)' },
    build: ({ text }) => ({ kind: 'close', text }),
  },
  reopen: {
    name: 'Reopen',
    fields: { text: 'Comment (optional)' },
    build: ({ text }) => ({ kind: 'reopen', text }),
  },
  hide: { name: 'Hide', fields: {}, build: () => ({ kind: 'hide' }) },
  restore: { name: 'Restore', fields: {}, build: () => ({ kind: 'restore' }) },
} satisfies Record<string, Form>;

export type FormId = keyof typeof FORMS;

/** Asks for the bulk edit dialog, on the selected notes. */
export interface BulkRequest {
  readonly form: FormId;
  readonly values?: Partial<FormValues>;
  readonly before?: readonly TagLine[];
}

/** Null while a needed field is empty. */
export function operationOf(
  form: Form,
  typed: FormValues,
  before: readonly TagLine[],
): Operation | string | null {
  const tidy = (text: string): string => cleanText(text.trim());
  const values = {
    ...typed,
    key: tidy(typed.key),
    value: tidy(typed.value),
    to: tidy(typed.to),
    text: tidy(typed.text),
    by: cleanText(typed.by),
  };
  return form.needs?.some((name) => values[name] === '') ? null : form.build(values, before);
}
