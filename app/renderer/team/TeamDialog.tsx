import { ClipboardPaste } from 'lucide-react';
import { useEffect, useEffectEvent, useState, type ReactNode } from 'react';
import type { Team } from '../../shared/desktop/bridge';
import { plural } from '../../shared/notes/text';
import { ask } from '../bridge';
import { matchesKeys } from '../commands/keys';
import { useApp, useValue } from '../shell/context';
import { Button } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { Notice } from '../ui/Notice';
import { useAttempt } from '../ui/use-attempt';
import { TeamFacts } from './TeamFacts';

export function TeamDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { membership, store, isMac } = useApp();
  const team = useValue(membership.team$);
  const [invited, setInvited] = useState<Team | null>(null);
  const { attempt, busy, error } = useAttempt();
  const paste = (): void => {
    attempt(async () => {
      setInvited(await ask('team.pasteInvite'));
    });
  };

  // The key is caught before it becomes a paste event, which would bring the token into this page.
  const onKey = useEffectEvent((event: KeyboardEvent) => {
    if (!matchesKeys('CmdOrCtrl+V', event, isMac)) return;
    event.preventDefault();
    paste();
  });
  useEffect(() => {
    const listener = (event: KeyboardEvent): void => {
      onKey(event);
    };
    window.addEventListener('keydown', listener, true);
    return () => {
      window.removeEventListener('keydown', listener, true);
    };
  }, []);

  const failure = error && <Notice tone="danger">{error}</Notice>;
  if (invited) {
    const known = store.checkpoint?.server ?? team?.server;
    const isAnother = known !== undefined && known !== invited.server;
    const waiting = store.outbox.waiting.length;
    const join = (): void => {
      attempt(() => membership.joinPasted().then(onClose));
    };
    return (
      <Dialog
        key="confirm"
        title={isAnother ? 'Switch to another server?' : 'Join this team?'}
        onClose={onClose}
        footer={
          <>
            <Button onPress={onClose}>Cancel</Button>
            <Button variant="primary" autoFocus isDisabled={busy} onPress={join}>
              {isAnother ? 'Switch' : 'Join'}
            </Button>
          </>
        }
      >
        <TeamFacts team={invited} />
        {isAnother && (
          <Notice tone="warning">
            Your notes came from a different server. Cairn will compare the two, and ask before it
            sends this one the notes that it lacks.
          </Notice>
        )}
        {waiting > 0 && <p>Your {plural(waiting, 'waiting change')} will be sent to this team.</p>}
        {failure}
      </Dialog>
    );
  }

  const leave = (): void => {
    attempt(() => membership.leave().then(onClose));
  };
  return (
    <Dialog
      title={team ? 'Your team' : 'Join a team'}
      onClose={onClose}
      footer={
        <>
          {team ? (
            <Button onPress={leave}>Leave team</Button>
          ) : (
            <Button onPress={onClose}>Cancel</Button>
          )}
          <Button
            variant="primary"
            icon={ClipboardPaste}
            autoFocus
            isPending={busy}
            onPress={paste}
          >
            {busy ? 'Checking…' : 'Paste invite'}
          </Button>
        </>
      }
    >
      {team ? (
        <>
          <TeamFacts team={team} />
          <p className="muted">
            Paste a new invite to renew your access or change server. Leaving stops the sync and
            keeps every note on this computer.
          </p>
        </>
      ) : (
        <>
          <p>
            Copy the invite that your admin sent you, then paste it here. It is one line that begins
            with <code>cairn://join</code>.
          </p>
          <p className="muted">
            Admins make invites with <code>cairn user add</code>.
          </p>
        </>
      )}
      {failure}
    </Dialog>
  );
}
