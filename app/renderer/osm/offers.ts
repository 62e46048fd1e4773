import type { OSM_COMMANDS } from '../../shared/osm/commands';
import { linkOf } from '../../shared/osm/public-note';
import { realmOf } from '../../shared/osm/site';
import { editing, onVisibleNote, open, type Offers } from '../commands/offer';

export const OSM_OFFERS: Offers<typeof OSM_COMMANDS> = {
  osmDownload: editing(open('osm-download')),
  osmRefresh: editing(({ osm }) =>
    osm.state.areas.length > 0
      ? () => osm.downloads.refresh(osm.state.areas)
      : 'Save an area first, under OpenStreetMap → Download OSM Notes.',
  ),
  osmRefreshNote: onVisibleNote(({ osm, toasts }, note) => {
    const link = linkOf(note);
    if (!link) return 'This note is not on OpenStreetMap.';
    if (link.realm !== realmOf(osm.state.url))
      return 'This note is from another server than the one that is set.';
    return () => toasts.reportFailure(osm.downloads.refreshNote(note, link.number));
  }),
  osmReview: editing(
    ({ osm }) =>
      () =>
        osm.review.open('all'),
  ),
  osmAccount: open('osm-account'),
};
