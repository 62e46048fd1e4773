import { Download } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { TeamMap } from '../../shared/maps/team';
import { formatBytes } from '../../shared/notes/text';
import { ask } from '../bridge';
import { useApp, useValue } from '../shell/context';
import { Button } from '../ui/Button';
import type { Act } from './MapRows';
import { useAnswer } from './use-answer';

const newQuestion = () => (): Promise<readonly TeamMap[]> => ask('maps.listTeam');

export function TeamMaps({ act }: { act: Act }): ReactNode {
  const { maps } = useApp();
  const [question, setQuestion] = useState(newQuestion);
  const { value: offered, error } = useAnswer(question);
  const downloads = useValue(maps.downloads$);
  const copies = useValue(maps.list$)
    .filter((map) => map.kind === 'offline')
    .filter(({ origin, problem }) => origin === 'team' && problem === null);

  const actionFor = ({ name, version }: TeamMap): ReactNode => {
    const copy = copies.find(({ fileName }) => fileName === name);
    if (downloads.some(({ teamFile }) => teamFile === name))
      return <span className="badge tone-neutral">In downloads</span>;
    if (copy?.version === version) return <span className="badge tone-good">Downloaded</span>;
    return (
      <Button icon={Download} onPress={() => act(ask('maps.fetchTeam', { name }))}>
        {copy ? 'Update' : 'Download'}
      </Button>
    );
  };
  return (
    <section aria-label="From your team">
      <header>
        <h3>From your team</h3>
        {error && (
          <Button variant="quiet" onPress={() => setQuestion(newQuestion)}>
            Try again
          </Button>
        )}
      </header>
      {offered?.length ? (
        <ul>
          {offered.map((map) => (
            <li key={map.name} aria-label={map.name}>
              <div>
                <strong className="truncate">{map.name}</strong>
                <p className="muted">{formatBytes(map.bytes)}</p>
              </div>
              {actionFor(map)}
            </li>
          ))}
        </ul>
      ) : (
        <p className="maps-none muted">
          {error ?? (offered ? 'Your admin has put no maps on the server.' : 'Asking the server…')}
        </p>
      )}
    </section>
  );
}
