import { useState, type ReactNode } from 'react';
import type { CheckedBackup, Manifest } from '../../shared/desktop/recovery';
import { formatCount, plural } from '../../shared/notes/text';
import { useApp } from '../shell/context';
import { Button } from '../ui/Button';
import { Checkbox } from '../ui/Checkbox';
import { Dialog } from '../ui/Dialog';
import { Notice } from '../ui/Notice';
import { Progress } from '../ui/Progress';
import { Time } from '../ui/Time';
import { useAttempt } from '../ui/use-attempt';

const COUNTS = [
  ['notes', 'Notes'],
  ['unsent', 'Unsent changes'],
  ['drafts', 'Half-typed texts'],
] as const;

function teamAdvice({ team: then }: Manifest, { team: now }: Manifest): string | null {
  if (!now) return then && `A backup holds no sign-in. To sync, join ${then.url} again afterwards.`;
  if (!then) return `The backup’s unsent changes will be sent to ${now.url}.`;
  return then.server === now.server
    ? 'What the server already has is not undone: newer notes come back with the next sync.'
    : `This backup is of another server, ${then.url}. Cairn will compare it with ${now.url}.`;
}

interface RestoreDialogProps {
  backup: CheckedBackup;
  onBack: () => void;
}

export function RestoreDialog({ backup, onBack }: RestoreDialogProps): ReactNode {
  const { backups } = useApp();
  const [present] = useState(() => backups.present);
  const [keepsUnsent, setKeepsUnsent] = useState(true);
  const [fraction, setFraction] = useState(0);
  const [cancellation] = useState(() => new AbortController());
  const { attempt, busy, error } = useAttempt();
  const advice = teamAdvice(backup.manifest, present);

  const cancel = (): void => {
    cancellation.abort();
    onBack();
  };
  const restore = (): void => {
    attempt(() =>
      backups.restore(backup, keepsUnsent, {
        signal: cancellation.signal,
        onProgress: setFraction,
      }),
    );
  };
  return (
    <Dialog
      title="Restore this backup?"
      onClose={cancel}
      footer={
        <>
          <Button autoFocus onPress={cancel}>
            Cancel
          </Button>
          <Button variant="primary" isPending={busy} onPress={restore}>
            Restore
          </Button>
        </>
      }
    >
      <p className="user-text">
        <strong>{backup.fileName ?? 'This backup'}</strong> was made on{' '}
        <Time at={backup.manifest.madeAt} />.
        {backup.photos > 0 && ` It holds ${plural(backup.photos, 'photo')}.`}
      </p>
      <table className="backup-table" aria-label="What is replaced">
        <thead>
          <tr>
            <td />
            <th>Here now</th>
            <th>In the backup</th>
          </tr>
        </thead>
        <tbody>
          {COUNTS.map(([key, label]) => (
            <tr key={key}>
              <th scope="row">{label}</th>
              <td>{formatCount(present[key])}</td>
              <td>{formatCount(backup.manifest[key])}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {present.unsent + present.drafts > 0 && (
        <Checkbox isSelected={keepsUnsent} isDisabled={busy} onChange={setKeepsUnsent}>
          Keep my unsent changes and half-typed texts, on top of the backup
        </Checkbox>
      )}
      {!keepsUnsent && (
        <Notice tone="warning">
          What you have done since the backup and not synced is taken out, and will not be sent.
        </Notice>
      )}
      {present.notes + present.unsent > 0 && (
        <p>Cairn first backs up all that is here now, so you can go back to it.</p>
      )}
      {advice && <Notice tone="neutral">{advice}</Notice>}
      {busy && <Progress label="Restoring" fraction={fraction} />}
      {error && <Notice tone="danger">{error}</Notice>}
    </Dialog>
  );
}
