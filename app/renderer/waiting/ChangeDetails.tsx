import { useEffect, useState, type ReactNode } from 'react';
import type { Edit, Step } from '../../shared/changes/change';
import type { ChangeHeader } from '../../shared/changes/header';
import { readPart } from '../../shared/changes/parts';
import { messageOf, plural } from '../../shared/notes/text';
import { isMarkStep } from '../../shared/osm/marks';
import { creationEdits, FieldChanges } from '../history/FieldChanges';
import { headlineOf } from '../note/titles';
import { useApp } from '../shell/context';
import { Fault } from '../ui/Fault';

const MAX_NOTES = 10;

/** What a change does to its first few notes, with all that was typed for them. */
export function ChangeDetails({ header }: { header: ChangeHeader }): ReactNode {
  const { outbox, view } = useApp().store;
  const [edits, setEdits] = useState<Edit[] | string>([]);
  useEffect(() => {
    outbox.readParts(header).then(
      ([first = '[]']) => {
        setEdits(readPart(first).slice(0, MAX_NOTES));
      },
      (error: unknown) => {
        setEdits(messageOf(error));
      },
    );
  }, [outbox, header]);
  if (typeof edits === 'string') return <Fault>{edits}</Fault>;
  return (
    <div className="waiting-details">
      {edits.map(({ note: id, steps }) => {
        const note = view.get(id);
        return (
          <div key={id}>
            {note && !steps[0]?.create && <p className="truncate muted">{headlineOf(note)}</p>}
            {steps
              .filter((step) => !isMarkStep(step))
              .map((step, index) => (
                <StepDetails key={index} step={step} />
              ))}
          </div>
        );
      })}
      {edits.length > 0 && header.notes > edits.length && (
        <p className="muted">And {plural(header.notes - edits.length, 'more note')}.</p>
      )}
    </div>
  );
}

function StepDetails({
  step: { create, set = [], comment, settle = [], withdraw = [] },
}: {
  step: Step;
}): ReactNode {
  return (
    <>
      <FieldChanges edits={create ? creationEdits(create) : set} />
      {comment && <p className="user-text">“{comment.text}”</p>}
      {settle.map(([id, on]) => (
        <p key={id}>{on ? 'Settles a conflict.' : 'Opens a conflict again.'}</p>
      ))}
      {withdraw.map(([id, on]) => (
        <p key={id}>{on ? 'Withdraws a comment.' : 'Brings a comment back.'}</p>
      ))}
    </>
  );
}
