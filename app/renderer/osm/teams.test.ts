import { BehaviorSubject } from 'rxjs';
import { afterEach, expect, test, vi } from 'vitest';
import { creation, noteId } from '../../server/testing/fixtures';
import { marksOf } from '../../shared/osm/marks';
import { OSM_URL } from '../../shared/osm/site';
import { eventually, openDesks } from '../testing/desk';
import { TestServer } from '../testing/server';
import { Drafts } from '../workspace/drafts';
import { Workspace } from '../workspace/workspace';
import { Osm } from './osm';

const SENT = {
  ...{ outcome: 'sent', event: 'opened', action: 'opened' },
  ...{ source: 'osm:71', twin: noteId(71), there: 'opened', at: 0 },
};

afterEach(() => vi.unstubAllGlobals());

async function move(desk, server) {
  await desk.sync.connect(null);
  desk.server = server;
  await desk.connect();
  await eventually(() => expect(['diverged', 'up-to-date']).toContain(desk.status.kind));
  await desk.sync.acceptServer(false);
  await desk.reaches('up-to-date');
}

/** Both teams have notes 1 and 2, as after importing one file. `main` stands for the main process. */
async function twoTeams() {
  const { server: north, ana } = await openDesks();
  const south = await TestServer.start();
  await south.receive([creation(1), creation(2)]);
  await ana.connect();
  await ana.reaches('up-to-date');

  const state = { url: OSM_URL, attempts: [], areas: [] };
  const main = {
    'osm.state': () => structuredClone(state),
    'osm.forgetAttempt': ({ id }) => (state.attempts = state.attempts.filter((a) => a.id !== id)),
    'osm.saveArea': (area) => (state.areas = [area]),
    'osm.lookForAttempts': () => undefined,
  };
  const request = async (name, argument) => ({ value: await main[name](argument) });
  vi.stubGlobal('window', { cairn: { request, on: () => undefined } });
  const workspace = new Workspace(null, () => undefined);
  const osm = new Osm({
    ...{ store: ana.store, sync: ana.sync, workspace, drafts: new Drafts(workspace) },
    membership: { actor: { name: 'ana', role: 'editor' } },
    editor: { commit: () => undefined },
    toasts: { reportFailure: () => undefined, show: () => undefined, error: () => undefined },
    dialog$: new BehaviorSubject(null),
  });
  await osm.reload();
  return { north, south, ana, osm, main, state };
}

const marksOn = async (server) => (await server.notes()).flatMap(marksOf);

test('publishing stops at a change of team, and its mark waits for the team that published', async () => {
  const { north, south, ana, osm, main, state } = await twoTeams();
  main['osm.send'] = vi.fn(async ({ note, event, team }) => {
    await move(ana, south);
    const attempt = { id: crypto.randomUUID(), note, event, team, sent: SENT };
    state.attempts.push(attempt);
    return { kind: 'sent', attempt };
  });
  osm.review.tickAll([ana.note(1), ana.note(2)]);
  await osm.publisher.publish(osm.review.ticked);
  await osm.lookForAttempts();
  await ana.reaches('up-to-date');
  expect(await marksOn(south)).toEqual([]);
  expect(main['osm.send']).toHaveBeenCalledOnce();
  expect(osm.publisher.outcome$.value).toEqual({
    summary: 'Published 1 item. 1 item is still in the list.',
    problem: expect.stringContaining('changed teams'),
  });

  await move(ana, north);
  await eventually(async () => expect(await marksOn(north)).toMatchObject([SENT]));
  expect(state.attempts).toEqual([]);
});

test('a saved area is fetched whole for a team that never had it', async () => {
  const { south, ana, osm, main, state } = await twoTeams();
  const asked = [];
  main['osm.download'] = ({ since }) => (asked.push(since), { parts: [], since: 1000 });
  osm.published.hasOsmNotes$.next(true);
  const refresh = async (areas) => {
    osm.downloads.refresh(areas);
    await eventually(() => expect(osm.downloads.outcome$.value).not.toBeNull());
  };
  await refresh([{ id: 'a', name: 'Valley', search: {} }]);
  await refresh(state.areas);
  await move(ana, south);
  await refresh(state.areas);
  await refresh(state.areas);
  expect(asked).toEqual([undefined, 1000, undefined, 1000]);
});
