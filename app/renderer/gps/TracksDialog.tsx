import { Route, ScanSearch, Trash2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { TrackLayer } from '../../shared/gps/bridge';
import { formatDistance } from '../../shared/gps/words';
import { plural } from '../../shared/notes/text';
import { useApp, useValue } from '../shell/context';
import { Button, IconButton } from '../ui/Button';
import { Checkbox } from '../ui/Checkbox';
import { Dialog } from '../ui/Dialog';
import { Empty } from '../ui/Empty';
import { Notice } from '../ui/Notice';
import { useAttempt } from '../ui/use-attempt';
import { colourOf } from './tracks';

export function TracksDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { tracks } = useApp().gps;
  const layers = useValue(tracks.layers$);
  const { attempt, busy, error } = useAttempt();
  return (
    <Dialog
      title="GPX tracks"
      size="medium"
      onClose={onClose}
      footer={
        <>
          <Button onPress={onClose}>Done</Button>
          <Button variant="primary" isPending={busy} onPress={() => attempt(() => tracks.add())}>
            {busy ? 'Reading…' : 'Add GPX files…'}
          </Button>
        </>
      }
    >
      {error && <Notice tone="danger">{error}</Notice>}
      {layers.length === 0 ? (
        <Empty icon={Route} title="No tracks on the map">
          <p>Add a route to walk, or where you have been. Cairn keeps its own copy.</p>
        </Empty>
      ) : (
        <ul className="track-list" aria-label="Tracks">
          {layers.map((layer) => (
            <TrackRow key={layer.id} layer={layer} onClose={onClose} />
          ))}
        </ul>
      )}
    </Dialog>
  );
}

function TrackRow({ layer, onClose }: { layer: TrackLayer; onClose: () => void }): ReactNode {
  const { gps, toasts } = useApp();
  const { id, name, tracks, metres, isShown } = layer;
  // The file may be long gone, and this the only copy.
  const [isAsking, setAsking] = useState(false);
  const show = (shows: boolean): void => toasts.reportFailure(gps.tracks.show(id, shows));
  const zoom = (): void => {
    show(true);
    gps.tracks.frame([layer]);
    onClose();
  };
  return (
    <li>
      <Checkbox isSelected={isShown} onChange={show}>
        {name}
      </Checkbox>
      {isAsking ? (
        <>
          <Button autoFocus onPress={() => setAsking(false)}>
            Keep
          </Button>
          <Button variant="danger" onPress={() => toasts.reportFailure(gps.tracks.remove(id))}>
            Remove
          </Button>
        </>
      ) : (
        <>
          <span className="muted">
            {tracks > 1 && `${plural(tracks, 'track')} · `}
            {formatDistance(metres)}
          </span>
          <span className="track-swatch" style={{ background: colourOf(layer) }} />
          <IconButton icon={ScanSearch} label={`Zoom to ${name}`} onPress={zoom} />
          <IconButton icon={Trash2} label={`Remove ${name}`} onPress={() => setAsking(true)} />
        </>
      )}
    </li>
  );
}
