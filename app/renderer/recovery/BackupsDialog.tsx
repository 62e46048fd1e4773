import './recovery.css';
import { useEffect, useState, type ReactNode } from 'react';
import type { CheckedBackup, KeptBackup, PhotoPacking } from '../../shared/desktop/recovery';
import { formatCount, plural } from '../../shared/notes/text';
import { ask } from '../bridge';
import { useApp } from '../shell/context';
import { Button } from '../ui/Button';
import { Checkbox } from '../ui/Checkbox';
import { Dialog } from '../ui/Dialog';
import { Notice } from '../ui/Notice';
import { Progress } from '../ui/Progress';
import { useAttempt } from '../ui/use-attempt';
import { BackupList } from './BackupList';
import { RestoreDialog } from './RestoreDialog';

export function BackupsDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { backups, toasts, photos } = useApp();
  const [onServer] = useState(() => photos.ledger.onServer);
  const [omitsShared, setOmitsShared] = useState(false);
  const [kept, setKept] = useState<KeptBackup[] | null>(null);
  const [chosen, setChosen] = useState<CheckedBackup | null>(null);
  /** Null while a backup is being checked, not written. */
  const [fraction, setFraction] = useState<number | null>(null);
  const [packing, setPacking] = useState<PhotoPacking | null>(null);
  const [cancellation] = useState(() => new AbortController());
  const { attempt, busy, error } = useAttempt();

  useEffect(() => {
    if (!chosen) toasts.reportFailure(ask('backup.list').then(setKept));
  }, [chosen, toasts]);

  if (chosen)
    return (
      <RestoreDialog
        backup={chosen}
        onBack={() => {
          setChosen(null);
        }}
      />
    );

  const close = (): void => {
    cancellation.abort();
    onClose();
  };
  const check = (number: number | null): void => {
    attempt(async () => {
      setFraction(null);
      setChosen(await backups.check(number));
    });
  };
  const save = (): void => {
    attempt(async () => {
      setFraction(0);
      setPacking(null);
      let leftOut = 0;
      const name = await backups.saveToFile({
        signal: cancellation.signal,
        omit: omitsShared ? onServer : [],
        onProgress: setFraction,
        onPhoto(progress) {
          leftOut = progress.leftOut;
          setPacking(progress);
          setFraction(progress.done / progress.total);
        },
      });
      if (name === null) return;
      const but = leftOut > 0 ? `, without ${plural(leftOut, 'photo')} not on this computer` : '';
      toasts.show(`Backed up to ${name}${but}.`);
      onClose();
    });
  };
  return (
    <Dialog
      title="Back up and restore"
      size="wide"
      onClose={close}
      footer={
        <>
          <Button onPress={close}>{busy ? 'Cancel' : 'Close'}</Button>
          <Button
            isPending={busy}
            onPress={() => {
              check(null);
            }}
          >
            Restore from a file…
          </Button>
          <Button variant="primary" autoFocus isPending={busy} onPress={save}>
            Back up to a file…
          </Button>
        </>
      }
    >
      <p>
        A backup holds your notes, photos, templates, unsent changes, undo history and half-typed
        text, but not your sign-in. Automatic ones stay on this computer, so keep a file on another
        drive too.
      </p>
      {onServer.length > 0 && (
        <Checkbox isSelected={omitsShared} onChange={setOmitsShared}>
          For a smaller file, leave out the {plural(onServer.length, 'photo')} that the server has
        </Checkbox>
      )}
      {kept && <BackupList backups={kept} busy={busy} onRestore={check} />}
      {busy && fraction === null && (
        <p className="muted" role="status">
          Checking the backup…
        </p>
      )}
      {busy && fraction !== null && packing && (
        <p className="muted">
          Copying photo {formatCount(packing.done)} of {formatCount(packing.total)}…
        </p>
      )}
      {busy && fraction !== null && <Progress label="Backing up" fraction={fraction} />}
      {error && <Notice tone="danger">{error}</Notice>}
    </Dialog>
  );
}
