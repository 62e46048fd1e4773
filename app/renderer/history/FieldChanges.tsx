import type { ReactNode } from 'react';
import { diffStates, positionValue, tagKeyOf, type FieldEdit } from '../../shared/notes/fields';
import type { NoteState } from '../../shared/notes/note';
import { displayValue } from '../note/titles';
import { WordDiff } from './WordDiff';
import './history.css';

/** A first version, as the edits that would make it from nothing. */
export const creationEdits = (state: NoteState): FieldEdit[] => [
  ['position', null, positionValue(state)],
  ...diffStates({ ...state, description: '', tags: [] }, state),
];

export function FieldChanges({ edits }: { edits: readonly FieldEdit[] }): ReactNode {
  if (edits.length === 0) return null;
  return (
    <dl className="field-changes">
      {edits.map((edit) => (
        <div key={edit[0]}>
          <dt className={tagKeyOf(edit[0]) === null ? 'field-changes-own' : undefined}>
            {tagKeyOf(edit[0]) ?? edit[0]}
          </dt>
          <dd className="user-text" dir="auto">
            <ValueChange edit={edit} />
          </dd>
        </div>
      ))}
    </dl>
  );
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
