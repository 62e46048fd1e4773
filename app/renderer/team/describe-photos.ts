import { RefreshCw, TriangleAlert } from 'lucide-react';
import { plural } from '../../shared/notes/text';
import type { PhotoStatus } from '../photos/photos';
import type { SyncStatus } from '../sync/status';
import type { StatusWords } from './describe-status';

/** Adds what photos still wait for to the words about the notes. “Up to date” means both. */
export function withPhotos(
  notes: StatusWords,
  { kind }: SyncStatus,
  { unsent, queued, problem }: PhotoStatus,
): StatusWords {
  if (kind === 'no-team' || (unsent + queued === 0 && !problem)) return notes;
  const photos = plural(unsent || queued, 'photo');
  const pending = `${photos} ${unsent > 0 ? 'unsent' : 'to download'}`;
  const remark = unsent + queued > 0 ? pending : 'check photos';
  if (kind === 'up-to-date' && notes.tone !== 'good')
    return {
      ...notes,
      summary: `${notes.summary} · ${remark}`,
      detail: `${notes.detail} ${problem ?? ''}`.trim(),
    };
  if (kind !== 'up-to-date')
    return unsent === 0
      ? notes
      : {
          ...notes,
          summary: `${notes.summary} · ${pending}`,
          detail: `${notes.detail} ${photos} will follow the notes.`,
        };
  const summary = `Notes synced · ${remark}`;
  if (problem)
    return {
      summary,
      detail: `The notes are up to date, but not their photos. ${problem}`,
      tone: 'warning',
      icon: TriangleAlert,
    };
  const detail = `The notes are up to date. ${unsent > 0 ? 'Sending' : 'Downloading'} ${photos}.`;
  return { summary, detail, tone: 'accent', icon: RefreshCw };
}
