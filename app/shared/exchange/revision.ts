import type { Edit } from '../changes/change';
import { droppingFix } from '../gps/moves';
import { diffStates, readField, tagKeyOf, writeField } from '../notes/fields';
import { fullHistory } from '../notes/history';
import { confirmedVersion, type Note, type NoteState, type Trace } from '../notes/note';
import { isCutFrom } from '../notes/text';
import { toNumber } from '../query/comparisons';
import type { ExportedRow } from './record';

const MARK_LENGTH = 6;

/** Such as `3`, or `3+9f2c1a` with an unsent change, whose version number is not yet certain. */
export const REVISION = /^\d{1,9}(\+[0-9a-f]{6})*$/;

const markOf = ({ stamp }: Trace): string => stamp.change.slice(0, MARK_LENGTH);

/** Names the state that a note is exported in, so that a spreadsheet's edits can be told from it. */
export function revisionOf(note: Note): string {
  const confirmed = confirmedVersion(note);
  return [confirmed, ...new Set(note.history.slice(confirmed).map(markOf))].join('+');
}

/** The state that was exported, whatever has been merged in between since. Null if it is not known here. */
function stateOf(note: Note, base: number, marks: readonly string[]): NoteState | null {
  const versions = fullHistory(note);
  let state = versions[Math.max(base, 1) - 1]?.state;
  if (!state) return null;
  for (const mark of marks) {
    for (const { edits } of versions.slice(base).filter((version) => markOf(version) === mark))
      for (const [field, , value] of edits) state = writeField(state, field, value);
    for (const { field, value } of note.conflicts.filter((conflict) => markOf(conflict) === mark))
      state = writeField(state, field, value);
  }
  return state;
}

/** A spreadsheet saves only the decimals that it shows. */
function isRounded(exact: number, saved: number): boolean {
  return [1, 10, 100, 1000].some(
    (unit) => saved % unit === 0 && Math.abs(exact - saved) <= unit / 2,
  );
}

/** Such as `007` saved as `7`, `true` as `TRUE`, or `2026-03-04` as `04.03.2026`. */
function isRespelling(typed: string, saved: string): boolean {
  if (/^(true|false)$/i.test(typed)) return saved === typed.toUpperCase();
  const number = toNumber(typed);
  if (!Number.isNaN(number)) {
    const rounded = /^-?\d(?:[.,](\d+))?E\+\d+$/.exec(saved);
    const shown = rounded ? Number(number.toExponential(rounded[1]?.length ?? 0)) : number;
    return Number(saved.replace(',', '.')) === shown;
  }
  const [, year, month, day] = (/^(\d{4})-(\d\d)-(\d\d)$/.exec(typed) ?? []).map(Number);
  const numbers = saved.split(/[./-]/).map(Number).join();
  const localForms = [
    [day, month, year],
    [month, day, year],
    ...(saved.includes('/') ? [[year, month, day]] : []),
  ];
  return year !== undefined && localForms.some((form) => form.join() === numbers);
}

/**
 * What was edited in a row of Cairn's own spreadsheet, as an ordinary edit of the version that the
 * row was exported from. Only `fields` count, since a deleted column removes nothing.
 */
export function editFromRow(
  note: Note,
  row: NoteState,
  { revision, fields, mayBeRespelled }: ExportedRow,
): Edit | null | 'unknown' {
  if (revision === undefined) return 'unknown';
  const [version = '', ...marks] = revision.split('+');
  const base = Number(version);
  const exported = stateOf(note, base, marks);
  if (!exported) return 'unknown';
  const plain = (text: string | null): string | undefined => text?.replace(/\r\n?/g, '\n').trim();
  const set = diffStates(exported, row).filter(([field, before, after]) => {
    if (!fields.includes(field) || plain(before) === plain(after)) return false;
    if (isCutFrom(after, before)) return false;
    if (
      mayBeRespelled &&
      tagKeyOf(field) !== null &&
      before &&
      after &&
      isRespelling(before, after)
    )
      return false;
    if (
      field === 'position' &&
      isRounded(exported.lat, row.lat) &&
      isRounded(exported.lon, row.lon)
    )
      return false;
    // Importing the sheet again repeats nothing, even where its value lost or has since been replaced.
    const wasTaken = fullHistory(note, Math.max(base, 1)).some(
      (later) =>
        !marks.includes(markOf(later)) &&
        later.edits.some((edit) => edit[0] === field && edit[2] === after),
    );
    const wasDisputed = note.conflicts.some(
      (conflict) =>
        conflict.version >= base && conflict.field === field && conflict.value === after,
    );
    return readField(note, field) !== after && !wasTaken && !wasDisputed;
  });
  return set.length > 0
    ? {
        note: note.id,
        base: Math.min(base, confirmedVersion(note)),
        steps: [{ set: droppingFix(note, set) }],
      }
    : null;
}
