import {
  CloudDownload,
  CloudOff,
  Hourglass,
  ImageOff,
  RefreshCw,
  TriangleAlert,
  type LucideIcon,
} from 'lucide-react';
import { useEffect, useState } from 'react';
import { messageOf } from '../../shared/notes/text';
import type { App } from '../shell/app';
import { useApp, useReading } from '../shell/context';

/** Why a photo cannot be seen. */
export interface Absence {
  readonly icon: LucideIcon;
  readonly title: string;
  readonly detail: string;
  /** Whether asking again could help. */
  readonly mayRetry?: boolean;
}

export const unreadable = (detail: string): Absence => ({
  icon: ImageOff,
  title: 'Cannot be shown',
  detail,
});

function absenceOf({ photos: { ledger, courier }, membership }: App, hash: string): Absence {
  const refusal = ledger.refusals.get(hash);
  if (refusal)
    return { icon: TriangleAlert, title: 'Not available', detail: refusal, mayRetry: true };
  const hasTeam = membership.team$.value !== null;
  const isComing = hasTeam && ledger.isOnServer(hash);
  if (ledger.presenceOf(hash) === 'damaged' && !(isComing && courier.isOnline)) {
    const way = isComing
      ? 'Cairn fetches it again when it is online.'
      : 'Attach the original again, or restore a backup.';
    return {
      icon: TriangleAlert,
      title: 'Damaged',
      detail: `The file on this computer is damaged. ${way}`,
    };
  }
  if (!hasTeam) {
    const detail =
      'Its file is not on this computer. Join the team that has it, or attach it again.';
    return { icon: ImageOff, title: 'Not here', detail };
  }
  if (!isComing) {
    const detail = 'Whoever added this photo has not sent it to the server yet.';
    return { icon: Hourglass, title: 'Not sent by its author', detail };
  }
  if (!courier.isOnline) {
    const detail = 'This photo is not downloaded. It will be when the server can be reached.';
    return { icon: CloudOff, title: 'Offline', detail };
  }
  if (courier.fetchProblem) {
    const detail = `${courier.fetchProblem} Cairn keeps trying.`;
    return { icon: TriangleAlert, title: 'Download failed', detail, mayRetry: true };
  }
  const fraction = courier.fractionOf(hash);
  return fraction === undefined
    ? { icon: CloudDownload, title: 'Not downloaded', detail: 'It is waiting for its turn.' }
    : { icon: RefreshCw, title: `Downloading ${Math.floor(fraction * 100)}%`, detail: '' };
}

/** With neither, it is being read. */
interface Sight {
  readonly url?: string;
  readonly absence?: Absence;
}

/** A photo as it can be shown now. While `isInView`, it is downloaded and read. */
export function usePhoto(hash: string, size: 'thumbnail' | 'whole', isInView = true): Sight {
  const app = useApp();
  const { photos } = app;
  const [sight, setSight] = useState<Sight>({});
  const [wasInView, setWasInView] = useState(isInView);
  if (isInView && !wasInView) setWasInView(true);
  // As text, so that only a change of state redraws.
  const state = useReading(photos.changed$, () => {
    const presence = photos.ledger.presenceOf(hash);
    if (presence === undefined || presence === 'here') return presence;
    const { title, detail } = absenceOf(app, hash);
    return title + detail;
  });
  const isReadable = wasInView && state === 'here';

  useEffect(
    () => (isInView ? photos.watch(hash, size === 'whole') : undefined),
    [photos, hash, size, isInView],
  );
  useEffect(() => {
    if (!isReadable) return undefined;
    const reading = new AbortController();
    let url = '';
    photos.pictures[size](hash, reading.signal).then(
      (blob) => {
        if (!reading.signal.aborted) setSight({ url: (url = URL.createObjectURL(blob)) });
      },
      (error: unknown) => {
        if (!reading.signal.aborted) setSight({ absence: unreadable(messageOf(error)) });
      },
    );
    return () => {
      reading.abort();
      URL.revokeObjectURL(url);
      setSight({});
    };
  }, [photos, hash, size, isReadable]);

  return state === undefined || state === 'here' ? sight : { absence: absenceOf(app, hash) };
}
