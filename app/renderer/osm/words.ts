import type { Absence } from '../../shared/osm/bridge';
import type { PublicAction } from '../../shared/osm/marks';

export const ABSENCES: Record<Absence, string> = {
  hidden: 'A moderator has hidden this note on the site.',
  missing: 'The site has no note with this number.',
  'other-note': 'On this server, the number belongs to a different note.',
};

export const ACTIONS: Record<PublicAction, string> = {
  opened: 'New note',
  commented: 'Comment',
  closed: 'Close',
  reopened: 'Reopen',
};
