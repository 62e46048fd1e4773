import { CloudUpload, RefreshCw, TriangleAlert, X } from 'lucide-react';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import { Button as AriaButton } from 'react-aria-components';
import { useApp, useReading } from '../shell/context';
import { IconButton } from '../ui/Button';
import { PhotoViewer } from './PhotoViewer';
import { usePhoto } from './use-photo';
import './photos.css';

interface PhotoStripProps {
  hashes: readonly string[];
  label: string;
  small?: boolean;
  onRemove?: (hash: string) => void;
}

/** Thumbnails that open the viewer. */
export function PhotoStrip({ hashes, label, small, onRemove }: PhotoStripProps): ReactNode {
  const [viewed, setViewed] = useState<number | null>(null);
  return (
    <>
      <div className="photo-strip" role="group" aria-label={label} data-small={small}>
        {hashes.map((hash, index) => (
          <div key={hash}>
            <Tile hash={hash} name={`Photo ${index + 1}`} onPress={() => setViewed(index)} />
            {onRemove && (
              <IconButton
                icon={X}
                label={`Remove photo ${index + 1}`}
                small
                onPress={() => onRemove(hash)}
              />
            )}
          </div>
        ))}
      </div>
      {viewed !== null && (
        <PhotoViewer
          hashes={hashes}
          start={viewed}
          onRemove={onRemove}
          onClose={() => setViewed(null)}
        />
      )}
    </>
  );
}

function Tile({
  hash,
  name,
  onPress,
}: {
  hash: string;
  name: string;
  onPress: () => void;
}): ReactNode {
  const { photos, membership } = useApp();
  const tile = useRef<HTMLButtonElement>(null);
  const [isInView, setInView] = useState(false);
  useEffect(() => {
    const observer = new IntersectionObserver((entries) =>
      setInView(entries.at(-1)?.isIntersecting === true),
    );
    if (tile.current) observer.observe(tile.current);
    return () => observer.disconnect();
  }, []);
  const { url, absence } = usePhoto(hash, 'thumbnail', isInView);
  const sending = useReading(photos.changed$, () => {
    if (!membership.team$.value || !photos.ledger.unsent.has(hash)) return undefined;
    return photos.ledger.refusals.has(hash) ? 'Refused' : 'Unsent';
  });
  const state = absence?.title ?? sending;
  const SendingIcon = sending === 'Refused' ? TriangleAlert : CloudUpload;
  return (
    <AriaButton
      ref={tile}
      className="photo-tile"
      aria-label={state ? `${name}: ${state}` : name}
      onPress={onPress}
    >
      {url && <img src={url} alt="" draggable={false} />}
      {absence && (
        <>
          <absence.icon
            size={18}
            className={absence.icon === RefreshCw ? 'spinning' : undefined}
            aria-hidden
          />
          <span>{absence.title}</span>
        </>
      )}
      {sending && (
        <span className={`badge tone-${sending === 'Refused' ? 'danger' : 'warning'}`}>
          <SendingIcon size={12} aria-hidden />
          {sending}
        </span>
      )}
    </AriaButton>
  );
}
