import type { GPS_COMMANDS } from '../../shared/gps/commands';
import { ask } from '../bridge';
import { editing, open, type Offer, type Offers } from '../commands/offer';
import { DISTANCE } from '../search/ordering';
import type { App } from '../shell/app';

const withGps =
  (run: (app: App) => void) =>
  (app: App): Offer =>
    app.gps.isOn ? () => run(app) : 'Connect a receiver first, under Field → GPS Receiver.';

async function makeNoteHere({ gps, editor }: App): Promise<void> {
  const located = await gps.locate();
  if (located) editor.create(located.position, located.tags, 'New note here');
}

export const GPS_OFFERS: Offers<typeof GPS_COMMANDS> = {
  newNoteHere: editing(withGps((app) => app.toasts.reportFailure(makeNoteHere(app)))),
  followGps: withGps(({ gps }) => gps.follow(!gps.isFollowing$.value)),
  sortByDistance:
    ({ workspace, gps }) =>
    () => {
      const { by, descending } = workspace.state.sort;
      if (by === DISTANCE) gps.measureAgain();
      if (by !== DISTANCE || descending)
        workspace.update({ sort: { by: DISTANCE, descending: false } });
    },
  gps: open('gps'),
  replayLog:
    ({ toasts }) =>
    () =>
      toasts.reportFailure(ask('gps.replay')),
  tracks: open('tracks'),
};
