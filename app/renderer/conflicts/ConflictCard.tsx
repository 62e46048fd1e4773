import { GitMerge } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { readField, type Value } from '../../shared/notes/fields';
import { lastSetBy } from '../../shared/notes/history';
import { conflictId, timeOf, type Conflict, type Trace } from '../../shared/notes/note';
import { plural } from '../../shared/notes/text';
import { WordDiff } from '../history/WordDiff';
import { authorOf, displayValue } from '../note/titles';
import { useDraft } from '../note/use-draft';
import { useApp } from '../shell/context';
import { Button } from '../ui/Button';
import { Fault } from '../ui/Fault';
import { Time } from '../ui/Time';
import {
  earlierSettling,
  isAboutHiding,
  readThirdValue,
  settleAll,
  titleOfConflict,
  type Choice,
  type NoteConflict,
} from './open-conflicts';
import './conflicts.css';

export const thirdValueDraft = (conflict: Conflict): string =>
  `third value for ${conflictId(conflict)}`;

interface ConflictCardProps extends NoteConflict {
  /** All the conflicts that the buttons settle, when it is more than this one. */
  together?: readonly NoteConflict[];
}

export function ConflictCard({
  note,
  conflict,
  together = [{ note, conflict }],
}: ConflictCardProps): ReactNode {
  const { editor, membership, drafts } = useApp();
  const [fault, setFault] = useState<string | null>(null);
  const { field, base, earlier = [] } = conflict;
  const mayEdit = membership.actor.role !== 'viewer';
  const aboutHiding = isAboutHiding(conflict);

  const settle = (choice: Choice): void => {
    const edits = settleAll(together, choice, membership.actor);
    setFault(typeof edits === 'string' ? edits : null);
    if (typeof edits === 'string') return;
    const count = plural(together.length, 'conflict');
    editor.commit(`Settle ${count}`, edits, { announce: `Settled ${count}.` });
    drafts.clear(note.id, thirdValueDraft(conflict));
  };
  const settleWithThird = (): void => {
    const typed = third.draft && readThirdValue(field, third.draft.text);
    if (typeof typed === 'object' && 'fault' in typed) setFault(typed.fault);
    else if (typed) settle(typed);
  };
  const third = useDraft(note, thirdValueDraft(conflict), {
    current: null,
    onEnter: settleWithThird,
  });
  const ThirdField = field === 'description' ? 'textarea' : 'input';

  const side = (
    name: string,
    value: Value,
    trace: Trace,
    choice: Choice,
    action: string,
  ): ReactNode => (
    <div className="conflict-side" role="group" aria-label={name}>
      <div>
        <p className="user-text conflict-value" dir="auto">
          {field === 'description' ? (
            <WordDiff from={base ?? ''} to={value ?? ''} />
          ) : (
            (displayValue(field, value) ?? <em>removed</em>)
          )}
        </p>
        <p className="field-hint">
          {name} · {authorOf(trace)}, <Time at={timeOf(trace)} />
        </p>
        {choice === 'use' && earlier.length > 0 && (
          <p className="field-hint user-text">
            Before that: {earlier.map((old) => displayValue(field, old) ?? 'removed').join('; ')}
          </p>
        )}
      </div>
      {mayEdit && (
        <Button
          onPress={() => {
            settle(choice);
          }}
        >
          {action}
        </Button>
      )}
    </div>
  );

  const title = titleOfConflict(conflict);
  const settling = earlierSettling({ note, conflict });
  return (
    <section className="conflict tone-warning" aria-label={title}>
      <h3>
        <GitMerge size={14} aria-hidden />
        {title}
      </h3>
      <p className="conflict-base user-text">
        {aboutHiding ? (
          'The edit is kept. Should the note stay hidden?'
        ) : (
          <>
            <span className="muted">Both began from: </span>
            {displayValue(field, base) || <em>nothing</em>}
          </>
        )}
      </p>
      {settling && (
        <p className="field-hint user-text">
          {settling.author} settled this once, <Time at={settling.madeAt} />, but{' '}
          {authorOf(conflict)} chose otherwise.
        </p>
      )}
      {side('Now', readField(note, field), lastSetBy(note, field), 'keep', 'Keep')}
      {side('Set aside', conflict.value, conflict, 'use', aboutHiding ? 'Restore' : 'Use')}
      {mayEdit && field !== 'status' && (
        <div className="conflict-third">
          <ThirdField
            {...third.props}
            className="field"
            aria-label="Another value"
            placeholder="Or type another"
            dir="auto"
          />
          <Button isDisabled={!third.draft} onPress={settleWithThird}>
            Set
          </Button>
        </div>
      )}
      <Fault>{fault}</Fault>
    </section>
  );
}
