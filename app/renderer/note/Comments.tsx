import { MessageSquare } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import { countComments, keyOf, statusAfter, timeOf, type Note } from '../../shared/notes/note';
import { threadOf, type ThreadEntry } from '../../shared/notes/thread';
import { RedactButton } from '../history/RedactButton';
import { Publicity } from '../osm/NoteOnSite';
import { LinkedText } from '../ui/LinkedText';
import { Time } from '../ui/Time';
import { CommentBox } from './CommentBox';
import type { NoteFieldProps } from './Fields';
import { StatusIcon } from './Status';
import { authorOf } from './titles';

const VERBS = {
  commented: '',
  closed: ' closed this',
  reopened: ' reopened this',
  hidden: ' hid this',
};

export function Comments({ note, readOnly }: NoteFieldProps): ReactNode {
  const thread = useMemo(() => threadOf(note), [note]);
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
      <CommentBox note={note} readOnly={readOnly} />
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
        <p className="comment-tags">
          {comment.tags.map(([key, value]) => (
            <code key={key} className="user-text">
              {key}={value}
            </code>
          ))}
        </p>
      )}
    </li>
  );
}
