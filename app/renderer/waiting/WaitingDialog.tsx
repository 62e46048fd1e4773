import { CircleCheck } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { ChangeHeader } from '../../shared/changes/header';
import { formatCount } from '../../shared/notes/text';
import { byOwner, type Owner } from '../../shared/sync/owner';
import { useApp, useValue } from '../shell/context';
import { CrossingQuestion, useMayBring } from '../team/CrossingQuestion';
import { describeOtherTeam } from '../team/describe-team';
import { Button } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { Empty } from '../ui/Empty';
import { WaitingChange } from './WaitingChange';
import './waiting.css';

const PAGE = 50;

export function WaitingDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { store, toasts } = useApp();
  useValue(store.outbox.headers$);
  const { held, setAside } = store.outbox;
  const waiting = store.outbox.waiting.reverse();
  const retryAll = async (): Promise<void> => {
    for (const { id } of held) await store.outbox.retry(id);
  };
  return (
    <Dialog title="Waiting changes" size="wide" onClose={onClose}>
      {held.length + waiting.length + setAside.length === 0 && (
        <Empty icon={CircleCheck} title="Nothing is waiting">
          <p>Changes are listed here until the server has confirmed them.</p>
        </Empty>
      )}
      <Changes
        title="Refused"
        headers={held}
        about="These are not part of your notes until they go through. The rest keep syncing."
      >
        {held.length > 1 && (
          <Button
            variant="quiet"
            onPress={() => {
              toasts.reportFailure(retryAll());
            }}
          >
            Retry all
          </Button>
        )}
      </Changes>
      <Changes
        title="Not sent yet"
        headers={waiting}
        about="Kept on this computer, and sent as soon as the server can be reached."
      />
      {byOwner(setAside).map(([team, headers]) => (
        <SetAside key={team.server} team={team} headers={headers} />
      ))}
    </Dialog>
  );
}

function SetAside({ team, headers }: { team: Owner; headers: ChangeHeader[] }): ReactNode {
  const { store, membership } = useApp();
  const joined = useValue(membership.team$);
  const mayBring = useMayBring();
  const [isAsking, setAsking] = useState(false);
  return (
    <Changes
      title="Set aside"
      headers={headers}
      about={`These belong to ${describeOtherTeam(team, joined)}. They are not sent to any other, and carry on if you go back.`}
      question={
        isAsking && (
          <CrossingQuestion
            what={`all ${formatCount(headers.length)} of these, with their photos,`}
            from={team}
            send={() => store.teams.bring(headers)}
            onClose={() => setAsking(false)}
          />
        )
      }
    >
      {mayBring && headers.length > 1 && (
        <Button variant="quiet" onPress={() => setAsking(true)}>
          Send all here…
        </Button>
      )}
    </Changes>
  );
}

interface ChangesProps {
  title: string;
  about: string;
  headers: readonly ChangeHeader[];
  question?: ReactNode;
  children?: ReactNode;
}

function Changes({ title, about, headers, question, children }: ChangesProps): ReactNode {
  const [limit, setLimit] = useState(PAGE);
  if (headers.length === 0) return null;
  return (
    <section className="waiting" aria-label={title}>
      <h3 className="section-title">
        {title} <span>{formatCount(headers.length)}</span>
        {children}
      </h3>
      <p className="muted user-text">{about}</p>
      {question}
      <ul>
        {headers.slice(0, limit).map((header) => (
          <WaitingChange key={header.id} header={header} />
        ))}
      </ul>
      {headers.length > limit && (
        <Button
          variant="quiet"
          onPress={() => {
            setLimit(limit * 4);
          }}
        >
          Show more
        </Button>
      )}
    </section>
  );
}
