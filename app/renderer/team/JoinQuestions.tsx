import type { ReactNode } from 'react';
import type { Invitation, Team } from '../../shared/desktop/bridge';
import { plural } from '../../shared/notes/text';
import { useApp } from '../shell/context';
import { Button } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { Notice } from '../ui/Notice';
import { TeamFacts } from './TeamFacts';

interface QuestionProps {
  busy: boolean;
  failure: ReactNode;
  onAgree: () => void;
  onClose: () => void;
}

/** Comes before the first request to the invite's server. */
export function ContactQuestion({
  invitation,
  busy,
  failure,
  onAgree,
  onClose,
}: QuestionProps & { invitation: Invitation }): ReactNode {
  const isLink = invitation.from === 'link';
  return (
    <Dialog
      title={isLink ? 'Open this invite?' : 'Connect without encryption?'}
      onClose={onClose}
      footer={
        <>
          {/* A link can arrive in the middle of typing, when a stray Enter must not agree. */}
          <Button autoFocus onPress={onClose}>
            Cancel
          </Button>
          <Button variant="primary" isPending={busy} onPress={onAgree}>
            {busy ? 'Checking…' : 'Continue'}
          </Button>
        </>
      }
    >
      {isLink && <p>A link invites you to a team. Continue only if you know this server.</p>}
      <TeamFacts team={invitation} />
      <p className="muted">
        Continuing asks the server whose invite this is. None of your notes are sent until you join.
      </p>
      {failure}
    </Dialog>
  );
}

export function JoinQuestion({
  invited,
  busy,
  failure,
  onAgree,
  onClose,
}: QuestionProps & { invited: Team }): ReactNode {
  const { membership, store } = useApp();
  const known = store.checkpoint?.server ?? membership.team$.value?.server;
  const isAnother = known !== undefined && known !== invited.server;
  const waiting = store.outbox.waiting.length;
  return (
    <Dialog
      title={isAnother ? 'Switch to another server?' : 'Join this team?'}
      onClose={onClose}
      footer={
        <>
          <Button onPress={onClose}>Cancel</Button>
          <Button variant="primary" autoFocus isDisabled={busy} onPress={onAgree}>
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
