import { CircleCheck, CircleDot, EyeOff } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Status } from '../../shared/notes/note';

const LOOKS = {
  open: { name: 'Open', icon: CircleDot, tone: 'open' },
  closed: { name: 'Closed', icon: CircleCheck, tone: 'good' },
  hidden: { name: 'Hidden', icon: EyeOff, tone: 'neutral' },
} as const;

export function StatusIcon({ status }: { status: Status }): ReactNode {
  const { name, icon: Icon } = LOOKS[status];
  return <Icon size={14} color={`var(--${status})`} role="img" aria-label={name} />;
}

export function StatusBadge({ status }: { status: Status }): ReactNode {
  const { name, icon: Icon, tone } = LOOKS[status];
  return (
    <span className={`badge tone-${tone}`} role="status" aria-label="Note status">
      <Icon size={13} aria-hidden />
      {name}
    </span>
  );
}
