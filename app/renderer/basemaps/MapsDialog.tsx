import { Plus } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import type { OfflineMap, OnlineMap } from '../../shared/maps/map';
import { formatBytes, messageOf } from '../../shared/notes/text';
import { LockBadge } from '../admin/LockBadge';
import { useApp, useValue } from '../shell/context';
import { Button } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { Notice } from '../ui/Notice';
import { useAttempt } from '../ui/use-attempt';
import { KeepAreaDialog } from './KeepAreaDialog';
import { DownloadRow, OfflineRow, OnlineRow, type Act } from './MapRows';
import { OnlineSourceDialog } from './OnlineSourceDialog';
import { TeamMaps } from './TeamMaps';
import './basemaps.css';

/** While the list is open, a drive that is plugged in shows up by itself. */
const REFRESH_MS = 2000;

export function MapsDialog({ onClose }: { onClose: () => void }): ReactNode {
  const [step, setStep] = useState<'list' | 'add' | OnlineMap>('list');
  const back = (): void => setStep('list');
  if (step === 'add') return <OnlineSourceDialog onClose={back} />;
  if (step !== 'list') return <KeepAreaDialog source={step} onClose={back} />;
  return <MapList onClose={onClose} onStep={setStep} />;
}

interface MapListProps {
  onClose: () => void;
  onStep: (step: 'add' | OnlineMap) => void;
}

function MapList({ onClose, onStep }: MapListProps): ReactNode {
  const { maps, membership, managed } = useApp();
  const list = useValue(maps.list$);
  const downloads = useValue(maps.downloads$);
  const team = useValue(membership.team$);
  const [errors, setErrors] = useState<readonly string[]>([]);
  const [opening, setOpening] = useState<string | null>(null);
  const adding = useAttempt();
  useEffect(() => {
    const refresh = (): void => {
      maps.refresh().catch((error: unknown) => setErrors([messageOf(error)]));
    };
    refresh();
    const timer = setInterval(refresh, REFRESH_MS);
    return () => clearInterval(timer);
  }, [maps]);

  const act: Act = (work) => {
    setErrors([]);
    work.catch((error: unknown) => setErrors([messageOf(error)]));
  };
  const goTo = ({ id, facts, isShown }: OfflineMap): void => {
    if (!isShown) act(maps.show(id, true));
    maps.toFrame$.next(facts);
    onClose();
  };
  const keep = (source: OnlineMap): void => {
    setOpening(source.id);
    act(
      maps
        .examine(source)
        .then(onStep)
        .finally(() => setOpening(null)),
    );
  };
  const online = list.filter((map) => map.kind === 'online');
  const offline = list.filter((map) => map.kind === 'offline');
  const total = offline.reduce((sum, { bytes, isMissing }) => sum + (isMissing ? 0 : bytes), 0);
  return (
    <Dialog title="Maps" size="medium" onClose={onClose}>
      {[...errors, ...(adding.error ? [adding.error] : [])].map((error) => (
        <Notice key={error} tone="danger">
          {error}
        </Notice>
      ))}
      <div className="maps">
        {downloads.length > 0 && (
          <section aria-label="Downloads">
            <header>
              <h3>Downloads</h3>
            </header>
            <ul>
              {downloads.map((download) => (
                <DownloadRow key={download.id} download={download} act={act} />
              ))}
            </ul>
          </section>
        )}
        <section aria-label="On this computer">
          <header>
            <h3>
              On this computer {total > 0 && <span className="muted">{formatBytes(total)}</span>}
            </h3>
            <Button
              variant="quiet"
              icon={Plus}
              autoFocus
              onPress={() => adding.attempt(() => maps.choose().then(setErrors))}
            >
              {adding.busy ? 'Adding…' : 'Add map file…'}
            </Button>
          </header>
          {offline.length === 0 ? (
            <p className="maps-none muted">
              No offline maps yet. Add a PMTiles or MBTiles file, or drop one on the window. It is
              read where it lies, however large.
            </p>
          ) : (
            <ul>
              {offline.map((map) => (
                <OfflineRow key={map.id} map={map} act={act} onGo={() => goTo(map)} />
              ))}
            </ul>
          )}
        </section>
        {team && <TeamMaps act={act} />}
        <section aria-label="Online">
          <header>
            <h3>
              Online <span className="muted">A ticked source learns which places you look at</span>
            </h3>
            {managed.maps?.locked ? (
              <LockBadge />
            ) : (
              <Button variant="quiet" icon={Plus} onPress={() => onStep('add')}>
                Add source…
              </Button>
            )}
          </header>
          {online.length === 0 ? (
            <p className="maps-none muted">No online source is allowed on this computer.</p>
          ) : (
            <ul>
              {online.map((map) => (
                <OnlineRow
                  key={map.id}
                  map={map}
                  act={act}
                  isOpening={opening === map.id}
                  onKeep={() => keep(map)}
                />
              ))}
            </ul>
          )}
        </section>
      </div>
    </Dialog>
  );
}
