import { useEffect, type ReactNode } from 'react';
import { plural } from '../../shared/notes/text';
import { useApp, useValue } from '../shell/context';
import { Button } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { Notice } from '../ui/Notice';
import { useAttempt } from '../ui/use-attempt';
import { OtherTeamDialog } from './OtherTeamDialog';

export function ServerChangedDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { sync } = useApp();
  const status = useValue(sync.status$);
  const { attempt, busy, error } = useAttempt();
  const isOver = status.kind !== 'diverged';
  useEffect(() => {
    if (isOver) onClose();
  }, [isOver, onClose]);
  if (isOver) return null;

  const { cause, otherTeam, missingNotes, outdatedNotes } = status;
  const lacks = [
    missingNotes > 0 && plural(missingNotes, 'note'),
    outdatedNotes > 0 && `later edits or comments on ${plural(outdatedNotes, 'note')}`,
  ].filter((words) => words !== false);
  if (otherTeam) return <OtherTeamDialog from={otherTeam} lacks={lacks} onClose={onClose} />;

  const accept = (sendBack: boolean) => () => {
    attempt(() => sync.acceptServer(sendBack));
  };
  return (
    <Dialog
      title="Send back what the server lacks?"
      onClose={onClose}
      footer={
        <>
          <Button onPress={onClose}>Not now</Button>
          <Button isDisabled={busy} onPress={accept(false)}>
            Set aside
          </Button>
          <Button variant="primary" autoFocus isPending={busy} onPress={accept(true)}>
            Send back
          </Button>
        </>
      }
    >
      <p>
        {cause.reason} This computer has <strong>{lacks.join(' and ')}</strong> that it does not.
      </p>
      <dl className="facts">
        <dt>Send back</dt>
        <dd>
          They return with their history, names and times. It is safe for several people to do this.
        </dd>
        <dt>Set aside</dt>
        <dd>
          Your notes follow the server’s. What it lacks is kept under Waiting Changes, to send or
          export later.
        </dd>
        <dt>Not now</dt>
        <dd>Keep working offline, with sync paused.</dd>
      </dl>
      {error && <Notice tone="danger">{error}</Notice>}
    </Dialog>
  );
}
