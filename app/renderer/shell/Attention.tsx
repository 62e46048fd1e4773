import { Archive, Ban, GitMerge } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from 'react-aria-components';
import { formatCount, plural } from '../../shared/notes/text';
import { OsmActivity } from '../osm/OsmActivity';
import { useApp, useReading } from './context';

/** The top bar's counts of what needs a person's decision. */
export function Attention(): ReactNode {
  const { store, results, dialog$ } = useApp();
  const conflicts = useReading(results.result$, () => results.result$.value.conflicts);
  const refused = useReading(store.outbox.headers$, () => store.outbox.held.length);
  // The copy of a team's notes is left out: its server has those.
  const setAside = useReading(
    store.outbox.headers$,
    () => store.outbox.setAside.filter(({ kind }) => kind !== 'resend').length,
  );
  return (
    <>
      <OsmActivity />
      {conflicts > 0 && (
        <Button
          className="badge tone-warning"
          onPress={() => {
            dialog$.next('conflicts');
          }}
        >
          <GitMerge size={14} aria-hidden />
          {plural(conflicts, 'conflict')}
        </Button>
      )}
      {refused > 0 && (
        <Button
          className="badge tone-danger"
          onPress={() => {
            dialog$.next('waiting');
          }}
        >
          <Ban size={14} aria-hidden />
          {formatCount(refused)} refused
        </Button>
      )}
      {setAside > 0 && (
        <Button className="badge tone-neutral" onPress={() => dialog$.next('waiting')}>
          <Archive size={14} aria-hidden />
          {formatCount(setAside)} set aside
        </Button>
      )}
    </>
  );
}
