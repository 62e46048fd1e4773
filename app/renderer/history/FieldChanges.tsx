import type { ReactNode } from 'react';
import {
  diffStates,
  photoHashOf,
  positionValue,
  tagKeyOf,
  type FieldEdit,
} from '../../shared/notes/fields';
import type { NoteState } from '../../shared/notes/note';
import { plural } from '../../shared/notes/text';
import { displayValue } from '../note/titles';
import { PhotoStrip } from '../photos/PhotoStrip';
import { WordDiff } from './WordDiff';
import './history.css';

/** A first version, as the edits that would make it from nothing. */
export const creationEdits = (state: NoteState): FieldEdit[] => [
  ['position', null, positionValue(state)],
  ...diffStates({ ...state, description: '', tags: [], photos: undefined }, state),
];

export function FieldChanges({ edits }: { edits: readonly FieldEdit[] }): ReactNode {
  if (edits.length === 0) return null;
  return (
    <dl className="field-changes">
      {edits
        .filter(([field]) => photoHashOf(field) === null)
        .map((edit) => (
          <div key={edit[0]}>
            <dt className={tagKeyOf(edit[0]) === null ? 'field-changes-own' : undefined}>
              {tagKeyOf(edit[0]) ?? edit[0]}
            </dt>
            <dd className="user-text" dir="auto">
              <ValueChange edit={edit} />
            </dd>
          </div>
        ))}
      <PhotoChanges edits={edits} />
    </dl>
  );
}

function PhotoChanges({ edits }: { edits: readonly FieldEdit[] }): ReactNode {
  const changed = edits.filter(([, before, after]) => before !== after);
  return (['added', 'removed'] as const).map((what) => {
    const hashes = changed
      .filter(([, , after]) => (after === null) === (what === 'removed'))
      .flatMap(([field]) => photoHashOf(field) ?? []);
    if (hashes.length === 0) return null;
    const words = `${plural(hashes.length, 'photo')} ${what}`;
    return (
      <div key={what}>
        <dt className="field-changes-own">Photos</dt>
        <dd>
          <span className={`photo-change tone-${what === 'added' ? 'good' : 'danger'}`}>
            {words}
          </span>
          <PhotoStrip hashes={hashes} label={words} small />
        </dd>
      </div>
    );
  });
}

function ValueChange({ edit: [field, before, after] }: { edit: FieldEdit }): ReactNode {
  if (field === 'description') return <WordDiff from={before ?? ''} to={after ?? ''} />;
  if (before === after) return displayValue(field, after);
  return (
    <>
      {before !== null && <del className="tone-danger">{displayValue(field, before)}</del>}
      {before !== null && after !== null && ' '}
      {after !== null && <ins className="tone-good">{displayValue(field, after)}</ins>}
    </>
  );
}
