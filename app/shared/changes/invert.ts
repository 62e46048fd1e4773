import { readField, type Field, type FieldEdit } from '../notes/fields';
import type { Note } from '../notes/note';
import type { Edit, Step, Toggle } from './change';

/** Starts the key of a step that takes back a status which came from a public site. */
export const SITE_UNDO = 'osm.undo.';

/** Such an undo must not pass for our own close or reopen, which would be offered for publishing. */
const isStatusFromSite = ({ origin, yields, set }: Step): boolean =>
  !!origin && !!yields && !!set?.some(([field]) => field === 'status');

const flip = ([id, on]: Toggle): Toggle => [id, !on];
const unlessEmpty = <T>(list: T[]): T[] | undefined => (list.length > 0 ? list : undefined);

/**
 * The edit that takes back an edit of the given change: old values return, comments are withdrawn
 * and a creation is hidden. Inverting the result gives the redo.
 */
export function invertEdit(edit: Edit, changeId: string): Edit {
  const [first] = edit.steps;
  const origin = edit.steps.some(isStatusFromSite)
    ? { key: SITE_UNDO + changeId, name: 'Cairn' }
    : undefined;
  // The common case, which a bulk edit repeats many thousand times.
  if (first?.set && edit.steps.length === 1 && !first.comment && !first.settle && !first.withdraw) {
    const set = first.set.map(([field, before, after]): FieldEdit => [field, after, before]);
    return { note: edit.note, base: edit.base, steps: [{ set, yields: true, origin }] };
  }
  const reversed = new Map<Field, FieldEdit>();
  for (const { set = [] } of edit.steps)
    for (const [field, before, after] of set) {
      const earlier = reversed.get(field);
      reversed.set(field, [field, after, earlier ? earlier[2] : before]);
    }

  const created = first?.create;
  const step: Step = created
    ? { set: [['status', reversed.get('status')?.[1] ?? created.status, 'hidden']], yields: true }
    : {
        set: unlessEmpty([...reversed.values()]),
        settle: unlessEmpty(edit.steps.flatMap(({ settle = [] }) => settle.map(flip))),
        withdraw: unlessEmpty(
          edit.steps.flatMap(({ comment, origin: own, withdraw = [] }): Toggle[] =>
            comment ? [...withdraw.map(flip), [own?.key ?? changeId, true]] : withdraw.map(flip),
          ),
        ),
        yields: true,
        origin,
      };
  return { note: edit.note, base: edit.base, steps: [step] };
}

/** Whether someone has since set one of the fields that an undo would put back. */
export const isOvertaken = (undo: Edit, note: Note): boolean =>
  undo.steps.some(({ set = [] }) =>
    set.some(([field, before, after]) => {
      const current = readField(note, field);
      return current !== before && current !== after;
    }),
  );
