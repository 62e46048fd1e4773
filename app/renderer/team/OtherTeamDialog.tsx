import type { ReactNode } from 'react';
import { plural } from '../../shared/notes/text';
import type { Owner } from '../../shared/sync/owner';
import { useApp, useReading, useValue } from '../shell/context';
import { Button } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { Notice } from '../ui/Notice';
import { useAttempt } from '../ui/use-attempt';
import { describeOtherTeam } from './describe-team';

interface OtherTeamProps {
  from: Owner;
  /** What the joined team's server lacks of the pulled notes, in words. */
  lacks: readonly string[];
  onClose: () => void;
}

/** Asked when the notes here are one team's, and the joined server is another's. */
export function OtherTeamDialog({ from, lacks, onClose }: OtherTeamProps): ReactNode {
  const { sync, store, templates, membership } = useApp();
  const joined = useValue(membership.team$);
  const waiting = useReading(store.outbox.headers$, () => store.outbox.waiting.length);
  const templateCount = useValue(templates.list$).length;
  const { attempt, busy, error } = useAttempt();
  const work = [
    ...lacks,
    ...(waiting > 0 ? [plural(waiting, 'unsent change')] : []),
    ...(templateCount > 0 ? [plural(templateCount, 'template')] : []),
  ];
  const send = async (): Promise<void> => {
    await sync.acceptServer(true);
    templates.bring(from);
  };
  return (
    <Dialog
      title="Take your work to this team?"
      onClose={onClose}
      footer={
        <>
          <Button onPress={onClose}>Not now</Button>
          <Button isDisabled={busy} onPress={() => attempt(send)}>
            Send to this team
          </Button>
          <Button
            variant="primary"
            autoFocus
            isPending={busy}
            onPress={() => attempt(() => sync.acceptServer(false))}
          >
            Set aside
          </Button>
        </>
      }
    >
      <p className="user-text">
        This computer has <strong>{new Intl.ListFormat('en-GB').format(work)}</strong> from{' '}
        {describeOtherTeam(from, joined)}.
      </p>
      <dl className="facts">
        <dt>Set aside</dt>
        <dd>
          None of it is sent here, and you see this team’s notes. It stays on this computer, and
          carries on if you go back.
        </dd>
        <dt>Send</dt>
        <dd className="user-text">
          Everyone at {joined?.url} gets all of it, with its photos, history and names. Choose this
          if your team has moved there, or its server was wiped.
        </dd>
        <dt>Not now</dt>
        <dd>Keep working on the notes that you have, with sync paused.</dd>
      </dl>
      {error && <Notice tone="danger">{error}</Notice>}
    </Dialog>
  );
}
