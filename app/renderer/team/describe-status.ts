import { Check, CloudOff, Laptop, RefreshCw, TriangleAlert, type LucideIcon } from 'lucide-react';
import { formatCount, plural } from '../../shared/notes/text';
import type { Progress } from '../sync/pusher';
import type { SyncStatus } from '../sync/status';

export interface StatusWords {
  readonly summary: string;
  readonly detail: string;
  readonly tone: 'neutral' | 'accent' | 'good' | 'warning' | 'danger';
  readonly icon: LucideIcon;
  readonly progress?: Progress;
}

const withWaiting = (summary: string, waiting: number): string =>
  waiting > 0 ? `${summary} · ${formatCount(waiting)} waiting` : summary;

const partlySynced = (detail: string): StatusWords => ({
  summary: 'Partly synced',
  detail: `You have all that the server has, but ${detail}`,
  tone: 'warning',
  icon: TriangleAlert,
});

/** What the server does not have, and will not get by waiting. */
export interface Refused {
  readonly changes: number;
  /** Why edits of templates are not getting through. */
  readonly templates?: string;
}

export function describeStatus(status: SyncStatus, waiting: number, refused: Refused): StatusWords {
  const kept =
    waiting > 0
      ? `${plural(waiting, 'change')} will be sent as soon as that is possible.`
      : 'You can keep working.';
  switch (status.kind) {
    case 'no-team':
      return {
        summary: 'Not connected',
        detail: 'Your notes are on this computer only. Join a team to sync them.',
        tone: 'neutral',
        icon: Laptop,
      };
    case 'up-to-date':
      if (refused.changes > 0)
        return partlySynced(
          `it lacks ${plural(refused.changes, 'refused change')}, which you can retry or discard.`,
        );
      if (refused.templates)
        return partlySynced(`it lacks your edits of templates. ${refused.templates}`);
      return {
        summary: 'Up to date',
        detail: 'You have all that the server has, and no change is waiting to be sent.',
        tone: 'good',
        icon: Check,
      };
    case 'syncing': {
      const { sending, receiving } = status;
      let detail =
        waiting > 0 ? `Sending ${plural(waiting, 'change')}.` : 'Asking the server for news.';
      if (receiving)
        detail = `Received ${formatCount(receiving.done)} of ${plural(receiving.total, 'note')}.`;
      else if (sending)
        detail = `Sent ${formatCount(sending.done)} of ${plural(sending.total, 'part')} of a large change.`;
      const progress = receiving ?? sending;
      const summary = progress
        ? `Syncing · ${Math.floor((progress.done / progress.total) * 100)}%`
        : withWaiting('Syncing', waiting);
      return { summary, detail, tone: 'accent', icon: RefreshCw, progress };
    }
    case 'stuck': {
      const detail = `${status.problem.reason} ${kept}`;
      return status.problem.kind === 'offline'
        ? { summary: withWaiting('Offline', waiting), detail, tone: 'warning', icon: CloudOff }
        : {
            summary: withWaiting('Sync failed', waiting),
            detail,
            tone: 'danger',
            icon: TriangleAlert,
          };
    }
    case 'comparing':
      return {
        summary: 'Checking the server',
        detail: `${status.cause.reason} Cairn is finding out what it lacks.`,
        tone: 'warning',
        icon: RefreshCw,
        progress: status.progress,
      };
    case 'diverged':
      return {
        summary: withWaiting('Sync paused', waiting),
        detail: `${status.cause.reason} Nothing here was deleted.`,
        tone: 'danger',
        icon: TriangleAlert,
      };
  }
}
