import { ClipboardPaste } from 'lucide-react';
import { useEffect, useEffectEvent, useState, type ReactNode } from 'react';
import type { Invitation, Team } from '../../shared/desktop/bridge';
import { isUnencrypted } from '../../shared/osm/site';
import { ask } from '../bridge';
import { matchesKeys } from '../commands/keys';
import { useApp, useValue } from '../shell/context';
import { Button } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { Notice } from '../ui/Notice';
import { useAttempt } from '../ui/use-attempt';
import { ContactQuestion, JoinQuestion } from './JoinQuestions';
import { TeamFacts } from './TeamFacts';

export function TeamDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { link$ } = useApp().membership;
  const link = useValue(link$);
  const close = (): void => {
    link$.next(null);
    onClose();
  };
  // Each link starts afresh, whatever step the dialog was at.
  return (
    <Steps
      key={JSON.stringify(link)}
      link={link && 'id' in link ? link : null}
      refusal={link && 'refusal' in link ? link.refusal : null}
      onClose={close}
    />
  );
}

interface StepsProps {
  link: Invitation | null;
  /** Why a link cannot be followed. */
  refusal: string | null;
  onClose: () => void;
}

function Steps({ link, refusal, onClose }: StepsProps): ReactNode {
  const { membership, managed, isMac } = useApp();
  const team = useValue(membership.team$);
  const [unasked, setUnasked] = useState(link);
  const [invited, setInvited] = useState<Team | null>(null);
  const [hasPasted, setPasted] = useState(false);
  const { attempt, busy, error } = useAttempt();
  const check = async ({ id }: Invitation): Promise<void> => {
    setInvited(await ask('team.checkInvite', { id }));
  };
  const paste = (): void => {
    attempt(async () => {
      setPasted(true);
      setInvited(null);
      setUnasked(null);
      const invitation = await ask('team.pasteInvite');
      // The warning has to come before the token travels.
      if (isUnencrypted(invitation.url)) setUnasked(invitation);
      else await check(invitation);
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

  const fault = error ?? (hasPasted ? null : refusal);
  const failure = fault && <Notice tone="danger">{fault}</Notice>;
  const question = { busy, failure, onClose };
  if (invited) {
    const join = (): void => attempt(() => membership.join().then(onClose));
    return <JoinQuestion {...question} invited={invited} onAgree={join} />;
  }
  if (unasked) {
    const contact = (): void => attempt(() => check(unasked));
    return <ContactQuestion {...question} invitation={unasked} onAgree={contact} />;
  }

  const leave = (): void => {
    attempt(() => membership.leave().then(onClose));
  };
  const { url: preset, locked } = managed.server ?? {};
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
            Paste a new invite to renew your access{!locked && ' or change server'}. Leaving stops
            the sync and keeps every note on this computer.
          </p>
          {preset && preset !== team.url && (
            <Notice tone={locked ? 'warning' : 'neutral'}>
              Your admin {locked ? 'allows only' : 'has preset'} {preset}. Paste your invite or
              token for that server to move there. Cairn asks whether to take your work along.
            </Notice>
          )}
        </>
      ) : (
        <HowToJoin preset={preset} />
      )}
      {failure}
    </Dialog>
  );
}

function HowToJoin({ preset }: { preset: string | undefined }): ReactNode {
  return preset ? (
    <>
      <TeamFacts team={{ url: preset }} />
      <p>
        Copy the invite that your admin sent you, or just its token, then paste it here. An invite
        begins with <code>cairn://join</code>, and a token with <code>cairn_</code>.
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
  );
}
