import type { RecoveryNotice, Trouble } from '../../shared/desktop/recovery';
import { plural } from '../../shared/notes/text';
import { formatMoment } from '../ui/Time';

interface Wording {
  readonly title: string;
  readonly detail: string;
  readonly offersBackups: boolean;
}

const TITLES: Record<Trouble, string> = {
  lost: 'The notes stored on this computer were lost, so Cairn rebuilt its store.',
  damaged: 'The notes stored on this computer could not be read, so Cairn rebuilt its store.',
  history: 'Part of the store was lost, and with it the undo history of synced changes.',
};

const REFILLED = 'The store on this computer was lost or could not be read, so Cairn rebuilt it.';

export function describeNotice(notice: RecoveryNotice, hasTeam: boolean): Wording {
  if (notice.kind === 'journal')
    return {
      title: 'The journal, a second copy of your unsent changes, was damaged.',
      detail:
        'Its sound records were kept, and so was the damaged file. If a recent edit is missing, look in the backups.',
      offersBackups: true,
    };
  if (notice.kind === 'restored')
    return {
      title: `Restored the backup of ${formatMoment(notice.madeAt)}.`,
      detail: hasTeam
        ? 'Newer notes come in from the server.'
        : 'A backup holds no sign-in: to sync, join your team again with an invite.',
      offersBackups: false,
    };
  const { trouble, recovered, setAside, wasRefilled } = notice;
  const lostPulled = trouble !== 'history' && !wasRefilled;
  const sentences = [
    recovered > 0
      ? `Recovered ${plural(recovered, 'unsent change')} from the journal.`
      : 'There were no unsent changes to recover.',
    wasRefilled &&
      'Your notes are back from their second copy. Synced changes can no longer be undone.',
    lostPulled &&
      (hasTeam
        ? 'The rest comes back from the server.'
        : 'There is no server to refill from: if notes are missing, restore a backup.'),
    setAside && 'The old files are set aside in the profile folder.',
  ];
  return {
    title: wasRefilled ? REFILLED : TITLES[trouble],
    detail: sentences.filter(Boolean).join(' '),
    offersBackups: trouble !== 'history',
  };
}

export const describeSetAside = (count: number): string =>
  `Cairn could not read ${count} of your templates, saved searches and half-typed texts. ` +
  'The others are whole, and what it could not read is kept in the profile’s workspace.json.';
