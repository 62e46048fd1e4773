import type { ReactNode } from 'react';
import { formatCount } from '../../shared/notes/text';
import { useApp, useValue } from '../shell/context';
import { Button } from '../ui/Button';
import { Checkbox } from '../ui/Checkbox';
import { Dialog } from '../ui/Dialog';
import { Notice } from '../ui/Notice';
import { Progress } from '../ui/Progress';

export function PhotoSyncDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { photos, sync } = useApp();
  const { total, missing, awaited, queued, unsent, downloadsAll, problem } = useValue(
    photos.status$,
  );
  const { kind } = useValue(sync.status$);
  const hasTeam = kind !== 'no-team';
  const isPaused = hasTeam && !photos.courier.isOnline && unsent + queued > 0;
  const retry = (): void => {
    sync.syncNow();
    photos.retry();
  };
  return (
    <Dialog
      title="Offline photos"
      onClose={onClose}
      footer={
        <>
          {(isPaused || problem) && <Button onPress={retry}>Try again</Button>}
          <Button variant="primary" autoFocus onPress={onClose}>
            Done
          </Button>
        </>
      }
    >
      <dl className="facts">
        <dt>On this computer</dt>
        <dd>
          {formatCount(total - missing)} of {formatCount(total)}
        </dd>
        {hasTeam && (
          <>
            <dt>Not sent from here</dt>
            <dd>{formatCount(unsent)}</dd>
            <dt>Not sent by their authors</dt>
            <dd>{formatCount(awaited)}</dd>
          </>
        )}
      </dl>
      {hasTeam && queued > 0 && (
        <Progress label="Downloading photos" fraction={1 - missing / total} />
      )}
      {isPaused && <Notice tone="neutral">Photos carry on once the notes have synced.</Notice>}
      {!isPaused && problem && <Notice tone="warning">{problem}</Notice>}
      <Checkbox isSelected={downloadsAll} onChange={(on) => photos.setDownloadsAll(on)}>
        Download all photos for offline use
      </Checkbox>
      <p className="muted">
        {hasTeam
          ? 'Otherwise a teammate’s photo is downloaded when you first look at it, and then kept.'
          : 'This takes effect once you have joined a team.'}
      </p>
    </Dialog>
  );
}
