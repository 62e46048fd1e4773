import { useState, type ReactNode } from 'react';
import { plural } from '../../shared/notes/text';
import { useApp, useValue } from '../shell/context';
import { Button } from '../ui/Button';
import { Notice } from '../ui/Notice';
import { useAttempt } from '../ui/use-attempt';

/** Tells of what was sent without an answer. */
export function Unconfirmed(): ReactNode {
  const { osm } = useApp();
  const count = useValue(osm.state$).attempts.filter(({ sent }) => !sent).length;
  const [hasLooked, setLooked] = useState(false);
  const { attempt, busy, error } = useAttempt();
  if (count === 0) return null;
  const look = (): void => attempt(() => osm.lookForAttempts().then(() => setLooked(true)));
  return (
    <Notice tone="warning">
      <div className="osm-unconfirmed">
        <p>
          {plural(count, 'item was', 'items were')} sent, but the site did not confirm it.{' '}
          {error ?? (hasLooked && 'It is not there yet.')} Publishing again is safe: Cairn looks
          first, so nothing appears twice.
        </p>
        <Button isDisabled={busy} onPress={look}>
          Look on the site
        </Button>
      </div>
    </Notice>
  );
}
