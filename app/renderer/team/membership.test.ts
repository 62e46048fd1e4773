import { BehaviorSubject } from 'rxjs';
import { afterEach, expect, test, vi } from 'vitest';
import { commentsOf, eventually, openDesks } from '../testing/desk';
import { TestServer } from '../testing/server';
import { Membership } from './membership';

afterEach(() => vi.unstubAllGlobals());

const teamOf = ({ id }) => ({ server: id, url: `https://${id}.test`, name: 'ana', role: 'editor' });

/** Ana is in step with her team. `join` is what the main process does when she joins another. */
async function inTeam(join) {
  const { server, ana } = await openDesks();
  vi.stubGlobal('window', { cairn: { request: () => join(ana) } });
  const membership = new Membership(new BehaviorSubject(teamOf(server)), ana.store, ana.sync);
  await ana.reaches('up-to-date');
  return { server, ana, membership };
}

test('a server that is being joined is sent nothing that was meant for the last one', async () => {
  const south = await TestServer.start();
  const { ana, membership } = await inTeam(async (desk) => {
    // From here on, main addresses every request to the new server.
    Object.assign(desk, { server: south, requests: [] });
    await desk.comment(1, 'NORTH');
    await eventually(() => expect(desk.status.kind).not.toBe('syncing'));
    return { value: teamOf(south) };
  });
  await membership.join();
  await ana.reaches('diverged');
  expect(JSON.stringify(ana.requests)).not.toContain('NORTH');
});

test('sync goes on with the old team when joining fails', async () => {
  const { server, ana, membership } = await inTeam(() => ({ error: 'The invite is used up.' }));
  await expect(membership.join()).rejects.toThrow('used up');
  await ana.comment(1, 'Still here');
  await eventually(async () =>
    expect((await server.notes()).flatMap(commentsOf)).toEqual(['Still here']),
  );
});
