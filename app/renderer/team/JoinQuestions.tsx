import type { ReactNode } from 'react';
import type { Invitation, Team } from '../../shared/desktop/bridge';
import { plural } from '../../shared/notes/text';
import { belongsTo } from '../../shared/sync/owner';
import { useApp } from '../shell/context';
import { Button } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { Notice } from '../ui/Notice';
import { describeOtherTeam } from './describe-team';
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
  const { store, templates } = useApp();
  const { team, headers } = store.outbox;
  const left = team?.server === invited.server ? undefined : team;
  const isAnother = left !== undefined;
  const waiting = headers.filter(
    (header) => header.state === 'waiting' && belongsTo(header, invited),
  ).length;
  const unowned = templates.unownedCount;
  const sent = [
    waiting > 0 && plural(waiting, 'waiting change'),
    unowned > 0 && plural(unowned, 'template'),
  ].filter(Boolean);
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
      {left && (
        <Notice tone="warning">
          The notes, changes and templates that you see now belong to{' '}
          {describeOtherTeam(left, invited)}. None of them is sent to this one unless you choose so.
        </Notice>
      )}
      {sent.length > 0 && (
        <p>
          Your {sent.join(' and ')} {isAnother && 'from when you were last in this team '}will be
          sent to {isAnother ? 'it' : 'this team'}.
        </p>
      )}
      {failure}
    </Dialog>
  );
}
