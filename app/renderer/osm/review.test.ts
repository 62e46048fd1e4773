import { BehaviorSubject } from 'rxjs';
import { expect, test } from 'vitest';
import { noteId } from '../../server/testing/fixtures';
import { setFields } from '../../shared/changes/edits';
import { OSM_URL } from '../../shared/osm/site';
import { openDesks, syncInTurn } from '../testing/desk';
import { Drafts } from '../workspace/drafts';
import { Workspace } from '../workspace/workspace';
import { Published } from './published';
import { Review } from './review';

const SENT = {
  ...{ outcome: 'sent', event: 'opened', action: 'opened' },
  ...{ source: 'osm:71', twin: noteId(71), there: 'opened', at: 0 },
};

function openReview({ store }) {
  const workspace = new Workspace(null, () => undefined);
  const state$ = new BehaviorSubject({ url: OSM_URL });
  const osm = {
    state$,
    get state() {
      return state$.value;
    },
  };
  return {
    review: new Review({ store, workspace, drafts: new Drafts(workspace) }, osm),
    published: new Published({ store, membership: { actor: { name: 'ana', role: 'editor' } } }),
    state$,
  };
}

test('a tick holds for the text that was on show, and a comment waits for its new note', async () => {
  const { ana, ben } = await openDesks(1);
  const { review } = openReview(ana);
  await ana.setTag(1, 'a', 'b');
  await ana.comment(1, 'Gone');
  const items = () => review.itemsOf(ana.note(1));
  expect(items()).toMatchObject([{ isTicked: false, mayTick: true }, { mayTick: false }]);

  review.tickAll([ana.note(1)]);
  review.setKeys(items()[1], ['a']);
  expect(review.ticked.map(({ text }) => text.endsWith('\na=b'))).toEqual([false, true]);
  await ben.store.commit('Edit', [setFields(ben.note(1), [['description', 'The code is 1234']])]);
  await syncInTurn(ben, ana);
  expect(review.ticked).toEqual([]);
});

test('a mark is not undone, comes back to a restored server, and ties the note to its site', async () => {
  const { server, ana, ben } = await openDesks(1);
  const backup = server.backUp();
  const { review, published, state$ } = openReview(ana);
  await ana.setTag(1, 'a', 'b');
  await published.mark('Record', [[noteId(1), SENT]]);
  expect(await ana.store.revert('undo')).toMatchObject({ label: 'Set a' });
  await ana.syncOnce();

  await server.restore(backup);
  await ana.connect();
  await ana.reaches('diverged');
  await ana.sync.acceptServer(true);
  await syncInTurn(ana, ben);
  expect(openReview(ben).published.find(SENT.twin)).toMatchObject({ id: noteId(1), conflicts: [] });

  await ana.comment(1, 'Gone');
  expect(review.itemsOf(ana.note(1))).toMatchObject([{ action: 'commented', mayTick: true }]);
  state$.next({ url: 'https://sandbox.example' });
  expect(review.itemsOf(ana.note(1))).toMatchObject([{ obstacle: 'elsewhere', mayTick: false }]);
});
