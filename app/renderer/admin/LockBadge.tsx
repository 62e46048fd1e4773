import { Lock } from 'lucide-react';
import type { ReactNode } from 'react';

export const LockBadge = ({
  children = 'Locked by your admin',
}: {
  children?: string;
}): ReactNode => (
  <span className="badge tone-neutral">
    <Lock size={12} aria-hidden />
    {children}
  </span>
);
