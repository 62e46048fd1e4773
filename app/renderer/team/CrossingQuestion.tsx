import type { ReactNode } from 'react';
import type { Owner } from '../../shared/sync/owner';
import { useApp, useValue } from '../shell/context';
import { Button } from '../ui/Button';
import { Fault } from '../ui/Fault';
import { Notice } from '../ui/Notice';
import { useAttempt } from '../ui/use-attempt';
import { describeOtherTeam } from './describe-team';
import './team.css';

/** Whether another team's work can be sent to the joined one: not until the notes are that team's. */
export function useMayBring(): boolean {
  const { store, membership } = useApp();
  const joined = useValue(membership.team$);
  const shown = useValue(store.outbox.team$);
  return joined !== null && joined.server === shown?.server && joined.role !== 'viewer';
}

interface CrossingProps {
  /** Such as “2 templates”. */
  what: string;
  from: Owner;
  send: () => Promise<void> | void;
  onClose: () => void;
}

/** Says what would go from which team to which, before it does. */
export function CrossingQuestion({ what, from, send, onClose }: CrossingProps): ReactNode {
  const joined = useValue(useApp().membership.team$);
  const { attempt, busy, error } = useAttempt();
  const agree = async (): Promise<void> => {
    await send();
    onClose();
  };
  return (
    <Notice tone="warning">
      <p className="user-text">
        Send {what} from {describeOtherTeam(from, joined)} to the team at {joined?.url}? All its
        members will be able to read that, and it cannot be called back.
      </p>
      <div className="crossing-answers">
        <Button isPending={busy} onPress={() => attempt(agree)}>
          Send to this team
        </Button>
        <Button autoFocus onPress={onClose}>
          Cancel
        </Button>
      </div>
      <Fault>{error}</Fault>
    </Notice>
  );
}
