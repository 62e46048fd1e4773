import { CircleHelp, LoaderCircle } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from 'react-aria-components';
import { formatCount } from '../../shared/notes/text';
import { useApp, useReading, useValue } from '../shell/context';

/** The top bar's way back to a download or a publishing that goes on, or that has no known end. */
export function OsmActivity(): ReactNode {
  const { osm, dialog$ } = useApp();
  const { running$ } = osm.downloads;
  const isDownloading = useReading(running$, () => running$.value !== null);
  const isSending = useValue(osm.publisher.sending$) !== null;
  const unsure = useValue(osm.state$).attempts.filter(({ sent }) => !sent).length;
  if (isDownloading || isSending)
    return (
      <Button
        className="badge tone-accent"
        onPress={() => dialog$.next(isSending ? 'osm-review' : 'osm-download')}
      >
        <LoaderCircle className="spinning" size={14} aria-hidden />
        {isSending ? 'Publishing' : 'Downloading'}
      </Button>
    );
  return (
    unsure > 0 && (
      <Button className="badge tone-warning" onPress={() => osm.review.open('all')}>
        <CircleHelp size={14} aria-hidden />
        {formatCount(unsure)} unconfirmed
      </Button>
    )
  );
}
