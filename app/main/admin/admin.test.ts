import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { z } from 'zod';
import { NetworkError } from '../network/patience';
import { openProfile } from '../profile/profile';
import { scratchFolder } from '../testing/folder';
import { DefaultTags } from './default-tags';
import { loadPolicy, policyPlaces } from './policy-file';
import { isNewer, Updates } from './updates';

function newProfile() {
  const profile = openProfile(scratchFolder());
  onTestFinished(() => profile.flush());
  return profile;
}

describe('the policy file', () => {
  const locking = (name) =>
    JSON.stringify({ format: 1, server: { url: `https://${name}.test`, locked: true } });
  function computer() {
    const [folder, profile] = [scratchFolder(), newProfile()];
    const places = policyPlaces('linux', folder, join(folder, 'variable.json')).map((place) => ({
      ...place,
      path: join(folder, `${place.origin}.json`),
    }));
    const load = async (count = 2) => {
      const loaded = loadPolicy(places.slice(0, count), profile);
      await profile.flush();
      return loaded;
    };
    return { load, at: (origin) => join(folder, `${origin}.json`) };
  }

  it('is looked for in each platform’s place, which no variable moves', () => {
    vi.stubEnv('ProgramData', 'X:\\mine');
    onTestFinished(() => vi.unstubAllEnvs());
    expect(['linux', 'darwin', 'win32'].map((name) => policyPlaces(name, '/r')[0].path)).toEqual([
      '/etc/cairn/policy.json',
      '/Library/Application Support/Cairn/policy.json',
      'C:\\ProgramData\\Cairn\\policy.json',
    ]);
  });

  it('is the machine’s before the installer’s, and the variable’s only without either', async () => {
    const { load, at } = computer();
    expect(await load()).toMatchObject({ file: null, fault: null, policy: {} });
    expect((await load(3)).fault).toContain('CAIRN_POLICY');
    for (const origin of ['variable', 'installer', 'machine']) {
      writeFileSync(at(origin), `\uFEFF${locking(origin)}`, 'utf16le');
      expect((await load(3)).policy.server.url).toBe(`https://${origin}.test`);
    }
  });

  it('never lets a trial stand in for an admin’s broken file', async () => {
    const { load, at } = computer();
    writeFileSync(at('variable'), '{"format": 1}');
    await load(3);
    writeFileSync(at('machine'), '{');
    expect(await load(3)).toMatchObject({
      isRemembered: false,
      policy: { server: { locked: true } },
    });
  });

  it.each([
    [(path) => writeFileSync(path, '{"format": 1,\n}'), 'Line 2'],
    [(path) => writeFileSync(path, '{"format": 9}'), 'newer Cairn'],
    [(path) => writeFileSync(path, '"é"', 'latin1'), 'UTF-8'],
    [(path) => mkdirSync(path), 'not an ordinary file'],
  ])('unlocks nothing when it breaks (%#)', async (spoil, words) => {
    const { load, at } = computer();
    const replace = (write) => (
      rmSync(at('machine'), { recursive: true, force: true }),
      write(at('machine'))
    );
    replace((path) => writeFileSync(path, locking('good')));
    const { policy } = await load();
    replace(spoil);
    expect(await load()).toMatchObject({
      policy,
      isRemembered: true,
      fault: expect.stringContaining(words),
    });

    replace(() => undefined);
    expect((await load()).policy).toEqual({});
    writeFileSync(at('installer'), '{"format": 1}');
    replace(spoil);
    const unknown = await load();
    expect(unknown.isRemembered).toBe(false);
    expect(Object.values(unknown.policy).map(({ locked }) => locked)).toEqual([
      true,
      true,
      true,
      true,
    ]);
  });
});

it('default tags follow the admin’s until the user changes them, and again under a lock', async () => {
  const profile = newProfile();
  const under = (value, locked = false) =>
    new DefaultTags(profile, { tags: [['team', value]], locked });
  await under('north').set([['team', 'north']]);
  expect(under('south').tags).toEqual([['team', 'south']]);
  await under('south').set([]);
  expect(under('east', true).tags).toEqual([['team', 'east']]);
  await expect(under('east', true).set([])).rejects.toThrow('locked');
  expect(under('east').tags).toEqual([]);
});

describe('updates', () => {
  it('are told by the order of versions', () => {
    const order = ['0.9.0', '0.10.0-rc.2', '0.10.0-rc.10', '0.10.0', '0.10.1+7', '1.0.0'];
    for (const [i, a] of order.entries())
      for (const [j, b] of order.entries()) expect(isNewer(a, b), `${a} ${b}`).toBe(i > j);
  });

  function watching() {
    const fetch = vi.fn();
    const dismissed = newProfile().settings('dismissed-update', z.string());
    const updates = new Updates({
      feed: 'feed',
      version: '1.0.0',
      fetch,
      dismissed,
      onChange() {},
    });
    const after = async (feed, status = 200) => {
      fetch.mockImplementation(async () => new Response(JSON.stringify(feed), { status }));
      await updates.check();
      return updates.state;
    };
    return { fetch, updates, after };
  }

  it('are announced once for each release', async () => {
    const { updates, after } = watching();
    expect(await after({ format: 1, version: '1.0.0' })).toEqual({ kind: 'current' });
    expect((await after({ format: 1, version: '1.1.0' })).isDismissed).toBe(false);
    await updates.dismiss();
    expect((await after({ format: 1, version: '1.1.0' })).isDismissed).toBe(true);
    expect((await after({ format: 1, version: '1.2.0' })).isDismissed).toBe(false);
    expect((await after({}, 503)).release.version).toBe('1.2.0');
  });

  it.each([
    ['<html>', 'not JSON'],
    [{ format: 2 }, 'newer Cairn'],
    [{ format: 1, version: 'next' }, 'version'],
    [{ format: 1, version: '2.0.0', url: 'file:///setup' }, 'url'],
  ])('name the fault of the feed %j', async (feed, words) => {
    expect((await watching().after(feed)).reason).toContain(words);
  });

  it('are looked for hourly while that fails, and else daily', async () => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    onTestFinished(() => vi.useRealTimers());
    const { fetch, updates, after } = watching();
    fetch.mockRejectedValue(new NetworkError('Offline.'));
    await updates.check();
    await vi.advanceTimersByTimeAsync(2 * 3_600_000);
    expect(fetch).toHaveBeenCalledTimes(3);
    await after({ format: 1, version: '1.0.0' });
    await vi.advanceTimersByTimeAsync(25 * 3_600_000);
    expect(fetch).toHaveBeenCalledTimes(5);
  });
});
