import { useMemo, type ReactNode } from 'react';
import { restoreState } from '../../shared/changes/edits';
import { statusDenial } from '../../shared/changes/permissions';
import { fullHistory, type FullVersion } from '../../shared/notes/history';
import { conflictId, isOpenConflict, type Conflict, type Note } from '../../shared/notes/note';
import type { NoteFieldProps } from '../note/Fields';
import { authorOf, displayValue, fieldName } from '../note/titles';
import { useApp } from '../shell/context';
import { Button } from '../ui/Button';
import { Time } from '../ui/Time';
import { creationEdits, FieldChanges } from './FieldChanges';
import { RedactButton } from './RedactButton';

export function History({ note, readOnly }: NoteFieldProps): ReactNode {
  const versions = useMemo(() => fullHistory(note).reverse(), [note]);
  const settled = note.conflicts.filter((conflict) => !isOpenConflict(conflict));
  return (
    <ol className="history" aria-label="Versions">
      {versions.map((version) => (
        <li key={version.number} aria-label={`Version ${version.number}`}>
          <VersionEntry note={note} version={version} readOnly={readOnly} />
          {settled
            .filter((conflict) => conflict.version === version.number)
            .map((conflict) => (
              <SettledConflict key={conflictId(conflict)} conflict={conflict} />
            ))}
        </li>
      ))}
    </ol>
  );
}

function VersionEntry({
  note,
  version,
  readOnly,
}: {
  note: Note;
  version: FullVersion;
  readOnly: boolean;
}): ReactNode {
  const { editor, membership, toasts } = useApp();
  const { number, stamp, origin, state } = version;
  const restoration = restoreState(note, state);
  const restore = (): void => {
    const denial = statusDenial(note, state.status, membership.actor);
    if (denial) toasts.error(denial);
    else
      editor.commit(`Restore version ${number}`, [restoration], {
        announce: `Restored version ${number}, as a new version.`,
      });
  };
  return (
    <>
      <h4>
        <strong>Version {number}</strong>
        <span className="truncate">{authorOf(version)}</span>
        {version.redacted && <span className="badge tone-neutral">Redacted</span>}
        <span className="history-actions">
          {stamp.receivedAt !== null && <RedactButton note={note} target={{ version: number }} />}
          {restoration && !readOnly && (
            <Button variant="quiet" aria-label={`Restore version ${number}`} onPress={restore}>
              Restore
            </Button>
          )}
        </span>
      </h4>
      <p className="field-hint">
        {origin?.at !== undefined && (
          <>
            Made <Time at={origin.at} />
            <br />
          </>
        )}
        {origin ? `Brought in by ${stamp.author || 'you'},` : 'Made'} <Time at={stamp.madeAt} />{' '}
        with {stamp.client}
        <br />
        {stamp.receivedAt === null ? (
          'Not on a server yet'
        ) : (
          <>
            Arrived <Time at={stamp.receivedAt} />
          </>
        )}
      </p>
      <FieldChanges edits={version.before ? version.edits : creationEdits(state)} />
    </>
  );
}

/** A value that lost stays in the record after its conflict is settled. */
function SettledConflict({ conflict }: { conflict: Conflict }): ReactNode {
  const value = displayValue(conflict.field, conflict.value);
  return (
    <p className="history-conflict user-text">
      {authorOf(conflict)}{' '}
      {value === null
        ? `had removed ${fieldName(conflict.field)}`
        : `had given ${fieldName(conflict.field)} as “${value}”`}
      . That conflict was settled by {conflict.settledBy?.author || 'you'}.
    </p>
  );
}
