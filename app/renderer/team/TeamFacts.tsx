import type { ReactNode } from 'react';
import type { Team } from '../../shared/desktop/bridge';
import { isUnencrypted } from '../../shared/osm/site';
import { LockBadge } from '../admin/LockBadge';
import { useApp } from '../shell/context';
import { Notice } from '../ui/Notice';

/** A team, or only its server while that has not been asked who the user is. */
export function TeamFacts({ team }: { team: Team | Pick<Team, 'url'> }): ReactNode {
  const { server } = useApp().managed;
  return (
    <>
      <dl className="facts">
        <dt>Server</dt>
        <dd className="team-server">
          {team.url} {server?.locked && server.url === team.url && <LockBadge />}
        </dd>
        {'name' in team && (
          <>
            <dt>You are</dt>
            <dd>
              {team.name} ({team.role})
            </dd>
          </>
        )}
      </dl>
      {isUnencrypted(team.url) && (
        <Notice tone="warning">
          Over plain http, others on the network can read your token and your notes. Ask your admin
          for https.
        </Notice>
      )}
    </>
  );
}
