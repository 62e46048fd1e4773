import type { ReactNode } from 'react';
import type { ImportReport } from '../../shared/exchange/report';
import { formatCount, plural } from '../../shared/notes/text';
import { Notice } from '../ui/Notice';
import type { ImportPlan } from './import-plan';

interface ImportSummaryProps {
  report: ImportReport;
  plan: ImportPlan;
  takesShapes: boolean;
}

export function ImportSummary({ report, plan, takesShapes }: ImportSummaryProps): ReactNode {
  const counts = {
    New: plan.added,
    Updated: plan.updated,
    Unchanged: plan.unchanged,
    Skipped: report.skipped,
  };
  const { album, comments, photos } = report;
  const contents = [
    ...(album ? [] : [plural(comments, 'comment')]),
    ...(album || photos > 0 ? [plural(photos, 'photo')] : []),
  ];
  const unlisted = report.skipped + report.repaired - report.remarks.length;
  return (
    <>
      <p>
        Found <strong>{plural(report.notes, 'note')}</strong>
        {report.closed > 0 && ` (${formatCount(report.closed)} closed)`} with{' '}
        {contents.join(' and ')}.{report.whereabouts && ` ${report.whereabouts.places}`}
        <br />
        <span className="muted">{[`Format: ${report.format}.`, ...report.findings].join(' ')}</span>
      </p>
      <dl className="import-counts">
        {Object.entries(counts).map(([name, count]) => (
          <div key={name} data-zero={count === 0 || undefined}>
            <dt>{name}</dt>
            <dd>{formatCount(count)}</dd>
          </div>
        ))}
      </dl>
      {report.whereabouts?.outliers && (
        <Notice tone="warning">{report.whereabouts.outliers}</Notice>
      )}
      {report.shapes > 0 && !takesShapes && (
        <Notice tone="neutral">
          {plural(report.shapes, 'line, area or track is', 'lines, areas and tracks are')} left out.
        </Notice>
      )}
      {report.notes > 0 && plan.edits.length === 0 && (
        <Notice tone="neutral">
          You already have {album ? 'these photos' : 'everything in this file'}.
        </Notice>
      )}
      {report.remarks.length > 0 && (
        <ul className="import-remarks" aria-label="Skipped and repaired" tabIndex={0}>
          {report.remarks.map(({ kind, where, reason }, index) => (
            <li key={index}>
              <strong>
                {kind === 'skipped' ? 'Skipped' : 'Repaired'} {where}:
              </strong>{' '}
              {reason}
            </li>
          ))}
          {unlisted > 0 && <li className="muted">And {formatCount(unlisted)} more.</li>}
        </ul>
      )}
    </>
  );
}
