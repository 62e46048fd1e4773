import { useState, type ReactNode } from 'react';
import { plural } from '../../shared/notes/text';
import { useApp, useValue } from '../shell/context';
import { CrossingQuestion, useMayBring } from '../team/CrossingQuestion';
import { describeOtherTeam } from '../team/describe-team';
import { Button } from '../ui/Button';
import { Notice } from '../ui/Notice';

/** The templates that stayed with the teams that this desktop has left. */
export function TemplatesOfOthers(): ReactNode {
  const { templates, membership } = useApp();
  const joined = useValue(membership.team$);
  const mayBring = useMayBring();
  const [asked, setAsked] = useState<string>();
  return useValue(templates.setAside$).map(({ team, names }) => {
    const count = plural(names.length, 'template');
    return asked === team.server ? (
      <CrossingQuestion
        key={team.server}
        what={`${count} (${names.join(', ')})`}
        from={team}
        send={() => templates.bring(team)}
        onClose={() => setAsked(undefined)}
      />
    ) : (
      <Notice key={team.server} tone="neutral">
        <p className="user-text">
          Set aside: {count} of {describeOtherTeam(team, joined)}.
        </p>
        {mayBring && (
          <div className="crossing-answers">
            <Button onPress={() => setAsked(team.server)}>Send here…</Button>
          </div>
        )}
      </Notice>
    );
  });
}
