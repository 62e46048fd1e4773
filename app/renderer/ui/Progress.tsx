import type { ReactNode } from 'react';
import { ProgressBar } from 'react-aria-components';

export function Progress({ label, fraction }: { label: string; fraction: number }): ReactNode {
  return (
    <ProgressBar className="progress" aria-label={label} value={fraction * 100}>
      <div style={{ width: `${fraction * 100}%` }} />
    </ProgressBar>
  );
}
