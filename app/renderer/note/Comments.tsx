import { MessageSquare } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import { countComments, keyOf, statusAfter, timeOf, type Note } from '../../shared/notes/note';
import { threadOf, type ThreadEntry } from '../../shared/notes/thread';
import { CommandButton } from '../commands/CommandButton';
import { RedactButton } from '../history/RedactButton';
import { Publicity } from '../osm/NoteOnSite';
import { useApp, useFocusTarget } from '../shell/context';
import { Button } from '../ui/Button';
import { LinkedText } from '../ui/LinkedText';
import { Time } from '../ui/Time';
import { COMMENT_DRAFT } from './editor';
import type { NoteFieldProps } from './Fields';
import { StatusIcon } from './Status';
import { authorOf } from './titles';
import { useDraft } from './use-draft';

const VERBS = {
  commented: '',
  closed: ' closed this',
  reopened: ' reopened this',
  hidden: ' hid this',
};

export function Comments({ note, readOnly }: NoteFieldProps): ReactNode {
  const { editor } = useApp();
  const thread = useMemo(() => threadOf(note), [note]);
  const send = (): void => {
    editor.comment(note);
  };
  const { props } = useDraft(note, COMMENT_DRAFT, { current: null, onEnter: send });
  const box = useFocusTarget<HTMLTextAreaElement>('comment');
  const hasText = props.value.trim() !== '';
  const suffix = hasText ? ' with comment' : ' note';
  return (
    <section aria-label="Comments">
      <h3 className="section-title">
        Comments <span>{countComments(note) || ''}</span>
      </h3>
      {thread.length > 0 && (
        <ol className="thread">
          {thread.map((entry) => (
            <Entry key={keyOf(entry.trace)} note={note} entry={entry} />
          ))}
        </ol>
      )}
      {(!readOnly || hasText) && (
        <textarea
          {...props}
          ref={box}
          className="field comment-box"
          aria-label="New comment"
          placeholder="Write a comment"
          dir="auto"
          readOnly={readOnly}
        />
      )}
      {!readOnly && (
        <div className="comment-actions">
          {note.status === 'open' ? (
            <CommandButton command="closeNote">Close{suffix}</CommandButton>
          ) : (
            <CommandButton command="reopenNote">Reopen{suffix}</CommandButton>
          )}
          <Button variant="primary" isDisabled={!hasText} onPress={send}>
            Comment
          </Button>
        </div>
      )}
    </section>
  );
}

function Entry({
  note,
  entry: { action, trace, comment },
}: {
  note: Note;
  entry: ThreadEntry;
}): ReactNode {
  return (
    <li>
      {action === 'commented' ? (
        <MessageSquare size={14} aria-hidden />
      ) : (
        <StatusIcon status={statusAfter(action)} />
      )}
      <p className="thread-heading">
        <span>
          <strong>{authorOf(trace)}</strong>
          {VERBS[action]}
        </span>
        <Publicity note={note} event={keyOf(trace)} />
        <Time at={timeOf(trace)} />
        {comment && <RedactButton note={note} target={{ comment: keyOf(comment) }} />}
      </p>
      {comment?.text && (
        <p className="user-text" dir="auto">
          <LinkedText text={comment.text} />
        </p>
      )}
      {comment?.tags && (
        <p className="user-text muted">
          {comment.tags.map(([key, value]) => `${key}=${value}`).join('\n')}
        </p>
      )}
    </li>
  );
}
