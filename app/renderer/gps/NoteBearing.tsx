import { ArrowUp, CircleDot } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatAge, formatBearing, formatDistance } from '../../shared/gps/words';
import { bearingBetween, distanceBetween } from '../../shared/notes/geography';
import type { Note } from '../../shared/notes/note';
import { useApp, useValue } from '../shell/context';
import './gps.css';

/** How far the note is from the fix, and which way. The arrow has north up, as the map has. */
export function NoteBearing({ note }: { note: Note }): ReactNode {
  const { status, fix, age, isFresh } = useValue(useApp().gps.reading$);
  if (!fix) return null;
  const metres = distanceBetween(fix.position, note);
  const bearing = bearingBetween(fix.position, note);
  // So close, the direction is the receiver's noise.
  const isHere = metres <= (fix.accuracy?.metres ?? 1);
  const howOld = status.last?.isUnproven ? 'which may be old' : `${formatAge(age)} old`;
  const from = isFresh ? 'from you' : `from the last fix, ${howOld}`;
  return (
    <p
      className={`note-bearing tone-${isFresh ? 'accent' : 'neutral'}`}
      role="status"
      aria-live="off"
      aria-label="Distance and bearing"
    >
      {isHere ? (
        <CircleDot size={15} aria-hidden />
      ) : (
        <ArrowUp size={15} style={{ rotate: `${Math.round(bearing)}deg` }} aria-hidden />
      )}
      <span>
        <strong>
          {formatDistance(metres)}
          {!isHere && ` ${formatBearing(bearing)}`}
        </strong>{' '}
        {from}
        {isHere && isFresh && ', within the fix’s accuracy'}
      </span>
    </p>
  );
}
