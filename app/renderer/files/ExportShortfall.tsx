import type { ReactNode } from 'react';
import type { ExportLimit } from '../../shared/exchange/export-limit';
import { Button } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { Notice } from '../ui/Notice';
import './export-shortfall.css';

export interface Shortfall {
  readonly summary: string;
  /** What the format's limits cost. Without any, it is photos that were out of reach. */
  readonly limits: readonly ExportLimit[];
}

/** A longer list would push the next limit out of view. */
const MAX_UNFOLDED = 4;

function Limit({ summary, details }: ExportLimit): ReactNode {
  if (details.length === 0) return <p>{summary}</p>;
  return (
    <details open={details.length <= MAX_UNFOLDED}>
      <summary>{summary}</summary>
      <p className="muted">{details.join('\n')}</p>
    </details>
  );
}

/** What a finished export lacks. */
export function ExportShortfall({
  summary,
  limits,
  onClose,
}: Shortfall & { onClose: () => void }): ReactNode {
  return (
    <Dialog
      title="Export notes"
      onClose={onClose}
      footer={
        <Button autoFocus onPress={onClose}>
          Close
        </Button>
      }
    >
      <Notice tone="warning">{summary}</Notice>
      {limits.length > 0 ? (
        <ul className="export-limits" aria-label="What did not fit">
          {limits.map((limit) => (
            <li key={limit.summary}>
              <Limit {...limit} />
            </li>
          ))}
        </ul>
      ) : (
        <p className="muted">
          Export again when your team’s server is in reach and has received them.
        </p>
      )}
    </Dialog>
  );
}
