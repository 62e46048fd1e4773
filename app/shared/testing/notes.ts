import { Refusal } from '../changes/change';
import { applyEdit } from '../changes/merge';
import { isOpenConflict } from '../notes/note';
import { toTags } from '../notes/tags';

export const NOTE_ID = '00000000-0000-4000-8000-000000000001';

let changes = 0;

export const stampBy = (author) => ({
  change: `00000000-0000-4000-9000-${String(++changes).padStart(12, '0')}`,
  author,
  client: 'Test',
  madeAt: 1_700_000_000_000 + changes * 1000,
  receivedAt: 1_700_000_000_500 + changes * 1000,
});

/** Applies an edit as the server would, and throws if it is refused. */
export function apply(note, edit, author = 'ana', context = {}) {
  const result = applyEdit(note, edit, { stamp: stampBy(author), role: 'editor', ...context });
  if (result instanceof Refusal) throw new Error(result.reason);
  return result;
}

export const edit = (base, ...steps) => ({ note: NOTE_ID, base, steps });

export const newNote = ({ tags = {}, ...state } = {}, author = 'ana') =>
  apply(
    undefined,
    edit(0, {
      create: {
        status: 'open',
        description: 'Bench',
        lat: 460_500_000,
        lon: 145_000_000,
        ...state,
        tags: toTags(Object.entries(tags)),
      },
    }),
    author,
  );

export const openDisputes = (note) =>
  note.conflicts.filter(isOpenConflict).map(({ field, base, value }) => [field, base, value]);
