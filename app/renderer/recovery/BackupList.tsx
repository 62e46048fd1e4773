import { Archive } from 'lucide-react';
import type { ReactNode } from 'react';
import type { KeptBackup } from '../../shared/desktop/recovery';
import { formatBytes, formatCount } from '../../shared/notes/text';
import { Button } from '../ui/Button';
import { Empty } from '../ui/Empty';
import { Time } from '../ui/Time';

interface BackupListProps {
  backups: readonly KeptBackup[];
  busy: boolean;
  onRestore: (number: number) => void;
}

export function BackupList({ backups, busy, onRestore }: BackupListProps): ReactNode {
  if (backups.length === 0)
    return (
      <Empty icon={Archive} title="No automatic backups yet">
        <p>Cairn takes one when something has changed and you pause for a few minutes.</p>
      </Empty>
    );
  return (
    <table className="backup-table" aria-label="Automatic backups">
      <thead>
        <tr>
          <th>Automatic backups</th>
          <th>Notes</th>
          <th>Unsent</th>
          <th>Size</th>
          <td />
        </tr>
      </thead>
      <tbody>
        {backups.map(({ number, reason, bytes, manifest }) => (
          <tr key={number}>
            <th scope="row">
              <Time at={manifest.madeAt} />
              {reason === 'before-restore' && <span className="muted"> · before a restore</span>}
            </th>
            <td>{formatCount(manifest.notes)}</td>
            <td>{formatCount(manifest.unsent)}</td>
            <td>{formatBytes(bytes)}</td>
            <td>
              <Button
                isDisabled={busy}
                onPress={() => {
                  onRestore(number);
                }}
              >
                Restore…
              </Button>
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
