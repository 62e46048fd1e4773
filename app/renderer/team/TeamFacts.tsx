import type { ReactNode } from 'react';
import type { Team } from '../../shared/desktop/bridge';

export function TeamFacts({ team }: { team: Team }): ReactNode {
  return (
    <dl className="facts">
      <dt>Server</dt>
      <dd>{team.url}</dd>
      <dt>You are</dt>
      <dd>
        {team.name} ({team.role})
      </dd>
    </dl>
  );
}
