import type { ReactNode } from 'react';
import { useApp, useValue } from '../shell/context';
import { Notice } from '../ui/Notice';
import { Progress } from '../ui/Progress';
import type { Outcome } from './downloads';

interface ActivityProps {
  label: string;
  /** Set while it goes on. */
  busy: { readonly words: string; readonly fraction: number } | null;
  outcome: Outcome | null;
}

/** How a download or a publishing is going, or how it ended. */
export function Activity({ label, busy, outcome }: ActivityProps): ReactNode {
  const waiting = useValue(useApp().osm.waiting$);
  return (
    <div className="osm-activity" role="status" aria-label={label}>
      {busy && (
        <>
          <Progress label={label} fraction={busy.fraction} />
          <p className="muted">
            {busy.words}
            {waiting > 0 && ` Waiting ${waiting} s before asking the site again.`}
          </p>
        </>
      )}
      {outcome && (
        <Notice tone={outcome.problem ? 'danger' : 'neutral'}>
          {outcome.problem} {outcome.summary}
        </Notice>
      )}
    </div>
  );
}
