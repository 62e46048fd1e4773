import { ArchiveRestore, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import type { RecoveryNotice } from '../../shared/desktop/recovery';
import { ask } from '../bridge';
import { useApp, useValue } from '../shell/context';
import { Button } from '../ui/Button';
import { describeNotice } from './describe-notice';

/** What Cairn had to mend as it started. */
export function RecoveryBanner(): ReactNode {
  const { notices$, membership, dialog$, toasts } = useApp();
  const notices = useValue(notices$);
  const team = useValue(membership.team$);
  const dismiss = ({ kind }: RecoveryNotice): void => {
    notices$.next(notices.filter((other) => other.kind !== kind));
    toasts.reportFailure(ask('store.dismiss', kind));
  };
  return notices.map((notice) => {
    const { title, detail, offersBackups } = describeNotice(notice, team !== null);
    const [Icon, tone] =
      notice.kind === 'restored' ? [ArchiveRestore, 'good'] : [TriangleAlert, 'warning'];
    return (
      <div key={notice.kind} className={`banner tone-${tone}`} role="alert" aria-label="Recovery">
        <Icon size={16} aria-hidden />
        <p>
          <strong>{title}</strong> {detail}
        </p>
        {offersBackups && (
          <Button
            onPress={() => {
              dialog$.next('backups');
            }}
          >
            Backups…
          </Button>
        )}
        <Button
          onPress={() => {
            dismiss(notice);
          }}
        >
          Dismiss
        </Button>
      </div>
    );
  });
}
