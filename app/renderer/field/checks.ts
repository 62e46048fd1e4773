import { formatBytes, formatCount, plural } from '../../shared/notes/text';
import type { Coverage } from '../basemaps/maps';
import type { PhotoStatus } from '../photos/photos';
import type { SyncStatus } from '../sync/status';
import { describeStatus, type Refused } from '../team/describe-status';

export interface Check {
  readonly state: 'ready' | 'wanting' | 'busy';
  readonly words: string;
}

/** Room for some hundred photos and the automatic backups. */
const ENOUGH_BYTES = 2e9;
/** The zoom from which a map shows single streets. */
const STREET_ZOOM = 12;

export const CHECKING: Check = { state: 'busy', words: 'Checking…' };
const ready = (words: string): Check => ({ state: 'ready', words });
export const wanting = (words: string): Check => ({ state: 'wanting', words });

export function checkNotes(status: SyncStatus, waiting: number, refused: Refused): Check {
  if (status.kind === 'no-team') return ready('You are in no team, so there is nothing to sync.');
  const { summary, detail } = describeStatus(status, waiting, refused);
  if (status.kind === 'syncing' || status.kind === 'comparing')
    return { state: 'busy', words: detail };
  if (status.kind !== 'up-to-date' || refused.changes > 0 || refused.templates)
    return wanting(`${summary}. ${detail}`);
  return ready('Up to date. No change is waiting to be sent.');
}

export function checkMap(coverage: Coverage): Check {
  if (coverage.kind === 'none')
    return wanting('No offline map that is switched on covers the area in view.');
  const { kind, name, maxZoom } = coverage;
  if (kind === 'part') return wanting(`“${name}” covers only part of the area in view.`);
  return maxZoom < STREET_ZOOM
    ? wanting(`“${name}” covers the area in view only to zoom ${maxZoom}, which shows no streets.`)
    : ready(`“${name}” covers the area in view, to zoom ${maxZoom}.`);
}

export function checkPhotos(status: PhotoStatus, hasTeam: boolean): Check {
  const { total, missing, awaited, unsent, lost, isCounting, problem = '' } = status;
  if (isCounting) return CHECKING;
  if (lost > 0) return wanting(problem);
  if (missing > 0 && !hasTeam) return wanting(`${plural(missing, 'photo')} not on this computer.`);
  const pending = [
    missing > awaited &&
      `${formatCount(missing - awaited)} of ${plural(total, 'photo')} not downloaded yet.`,
    awaited > 0 && `${plural(awaited, 'photo')} not yet sent by teammates.`,
    hasTeam && unsent > 0 && `${plural(unsent, 'photo')} not sent yet.`,
    hasTeam && problem,
  ].filter(Boolean);
  if (pending.length > 0) return wanting(pending.join(' '));
  return ready(
    total === 0 ? 'No note has a photo.' : `${plural(total, 'photo')}, all on this computer.`,
  );
}

/** On Windows the maps and the downloaded photos may be on another drive than the profile. */
export function checkDisk(free: number, freeForMaps: number): Check {
  if (free < ENOUGH_BYTES)
    return wanting(`Only ${formatBytes(free)} free. Make room for photos and backups.`);
  if (freeForMaps < ENOUGH_BYTES)
    return wanting(`Only ${formatBytes(freeForMaps)} free on the drive that holds the maps.`);
  return ready(`${formatBytes(Math.min(free, freeForMaps))} free.`);
}
