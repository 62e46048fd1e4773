import { CloudUpload, GitMerge, MessageSquare, Pencil } from 'lucide-react';
import { memo, type ReactNode } from 'react';
import { countComments, createdAt, hasOpenConflict, type Note } from '../../shared/notes/note';
import { plural } from '../../shared/notes/text';
import { StatusIcon } from '../note/Status';
import { headlineOf } from '../note/titles';
import { useApp, useValue } from '../shell/context';
import { isBookkeeping } from '../table/columns';
import { Time } from '../ui/Time';
import { Distance } from './Distance';

export const ROW_HEIGHT = 52;
const MAX_TAGS = 4;

export const rowId = (slot: number): string => `note-row-${slot}`;

interface NoteRowProps {
  note: Note;
  slot: number;
  top: number;
  position: number;
  count: number;
  isSelected: boolean;
  isActive: boolean;
  isUnsynced: boolean;
  hasDraft: boolean;
  showsDistance: boolean;
}

export const NoteRow = memo(function NoteRow({
  note,
  slot,
  top,
  position,
  count,
  isSelected,
  isActive,
  isUnsynced,
  hasDraft,
  showsDistance,
}: NoteRowProps): ReactNode {
  const { selection, membership, frame$ } = useApp();
  const hasTeam = useValue(membership.team$) !== null;
  const comments = countComments(note);
  const tags = note.tags.filter(([key]) => !isBookkeeping(key)).slice(0, MAX_TAGS);
  return (
    <div
      id={rowId(slot)}
      className="note-row"
      role="option"
      aria-selected={isSelected}
      data-active={isActive || undefined}
      aria-posinset={position}
      aria-setsize={count}
      style={{ height: ROW_HEIGHT, transform: `translateY(${top}px)` }}
      onClick={(event) => {
        selection.pick(slot, event);
      }}
      onDoubleClick={() => {
        frame$.next([note]);
      }}
    >
      <StatusIcon status={note.status} />
      <span className={note.description ? 'truncate' : 'truncate muted'} dir="auto">
        {headlineOf(note)}
      </span>
      <span className="note-row-details">
        {showsDistance && (
          <span className="note-row-distance">
            <Distance to={note} />
          </span>
        )}
        <Time at={createdAt(note)} brief />
        <span className="truncate">
          {tags.map(([key, value]) => `${key}=${value}`).join(' · ')}
        </span>
        {hasDraft && <Pencil size={12} role="img" aria-label="Has unfinished text" />}
        {hasOpenConflict(note) && (
          <GitMerge
            size={13}
            className="note-row-conflict tone-warning"
            role="img"
            aria-label="Has a conflict"
          />
        )}
        {hasTeam && isUnsynced && <CloudUpload size={13} role="img" aria-label="Not synced yet" />}
        {comments > 0 && (
          <span className="note-row-comments" role="img" aria-label={plural(comments, 'comment')}>
            <MessageSquare size={12} />
            {comments}
          </span>
        )}
      </span>
    </div>
  );
});
