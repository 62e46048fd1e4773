import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { OsmSite } from '../../../e2e/support/osm/site';
import { deriveId } from '../../formats/records/ids';
import { readPart } from '../../shared/changes/parts';
import { toPublicText } from '../../shared/osm/public-text';
import { patiently } from '../network/patience';
import { SettingsFile } from '../profile/settings-file';
import { scratchFolder } from '../testing/folder';
import { Api } from './api';
import { Attempts, attemptsSchema } from './attempts';
import { OsmClient } from './client';
import { download } from './download';
import { Pace } from './pace';
import { Settings, storedSchema } from './settings';

const timing = { gap: 0, backoff: 2 };
const reverse = (text) => Promise.resolve([...text].reverse().join(''));
const loopback = patiently((url, init) => {
  expect(new URL(url).hostname).toBe('127.0.0.1');
  return fetch(url, init);
}, 10);

function launchAt(site, folder, more = {}) {
  const file = (name, schema) => new SettingsFile(join(folder, name), schema);
  const policy = { url: site.url, clientId: site.clientId, locked: false, ...more.policy };
  const settings = new Settings(file('settings', storedSchema), () => policy);
  const attempts = new Attempts(file('attempts', attemptsSchema));
  const client = new OsmClient({
    settings,
    attempts,
    vault: { seal: reverse, unseal: reverse },
    read: loopback,
    write: loopback,
    openBrowser: async (url) => void (await loopback(url)),
    emit: () => true,
    timing,
    ...more,
  });
  return { client, settings, attempts };
}

async function setUp(options) {
  const site = await OsmSite.start(options);
  onTestFinished(() => site.stop());
  const [me, other] = [site.addUser('Mira'), site.addUser('Otto')];
  const folder = scratchFolder();
  const launch = (more) => launchAt(site, folder, more);
  const stored = (name) => readFileSync(join(folder, name), 'utf8');
  return { site, me, other, launch, stored, ...launch() };
}

const search = (bounds, more) => ({ bounds, words: '', user: '', openOnly: false, ...more });
const sourcesIn = ({ parts }) => parts.flatMap(readPart).map(({ source }) => source);
const day = (n) => Date.UTC(2026, 0, n);

describe('a download', () => {
  it('pages, and splits for size, the antimeridian and notes of one second', async () => {
    const { site, client } = await setUp({ maxLimit: 4 });
    for (let n = 0; n < 30; n++)
      site.addNote({
        lat: n / 4,
        lon: n % 2 ? 179 - n / 9 : -179,
        text: `N${n}`,
        createdAt: day(n < 18 ? 1 : n),
      });
    site.addNote({ lat: 1, lon: 0, text: 'Outside' });
    const result = await client.download(search([174, 0, -174, 8]));
    expect(result.problem).toBeUndefined();
    expect(sourcesIn(result).sort()).toEqual(
      Array.from({ length: 30 }, (_, n) => `osm:${n + 1}`).sort(),
    );
    expect(result.parts.flatMap(readPart).map(({ note }) => note)).toContain(deriveId('osm:7'));
    expect([
      site.highestConcurrency,
      site.requests.filter(({ outcome }) => outcome !== 200),
    ]).toEqual([1, []]);
  });

  it('says so when the site cannot give all, and keeps the rest', async () => {
    const { site, client } = await setUp({ maxLimit: 2 });
    for (const n of [1, 1, 1, 2])
      site.addNote({ lat: 1, lon: 1, text: 'Bench', createdAt: day(n) });
    const result = await client.download(search(null, { words: 'bench' }));
    expect([result.problem, result.since]).toEqual([
      expect.stringContaining('some are missing'),
      undefined,
    ]);
    expect(sourcesIn(result)).toContain('osm:4');
  });

  it('refreshes only what changed, closed notes too, and reads tag lines', async () => {
    const { site, client, other } = await setUp({ maxLimit: 2 });
    for (const n of [1, 2, 3, 4])
      site.addNote({ lat: 1, lon: 1, text: 'Bench', createdAt: day(n) });
    const area = search([0, 0, 2, 2], { openOnly: true });
    const { since } = await client.download(area);
    site.close(1, other, toPublicText({ text: 'Done', tags: [['survey', 'yes']] }));
    const result = await client.download(area, since);
    expect(sourcesIn(result)).toEqual(['osm:4', 'osm:1']);
    expect(readPart(result.parts[0])[1].steps).toMatchObject([
      { create: { tags: [['survey', 'yes']] } },
      { comment: { text: 'Done', tags: [['survey', 'yes']] } },
    ]);
  });

  it('backs off while the site is busy, and keeps what arrived before it gave up or was cancelled', async () => {
    const { site, client } = await setUp({ maxLimit: 2 });
    for (const n of [1, 2, 3]) site.addNote({ lat: 1, lon: 1, text: 'Bench', createdAt: day(n) });
    const area = search([0, 0, 2, 2]);
    for (const status of [429, 503, 509]) site.faults.answer('GET /notes/search', status);
    expect(sourcesIn(await client.download(area))).toHaveLength(3);

    const isLaterPage = ({ params }) => params.from !== undefined;
    const hold = site.faults.hold(isLaterPage);
    const cancelled = client.download(area);
    await hold.arrived;
    client.cancel('download');
    expect([(await cancelled).isCancelled, sourcesIn(await cancelled).length]).toEqual([true, 2]);

    site.faults.answer(isLaterPage, 429, { retryAfter: 3600 });
    const failed = await client.download(area);
    expect([failed.problem, sourcesIn(failed).length]).toEqual([
      expect.stringContaining('60 minutes'),
      2,
    ]);
  });

  describe('that times out', () => {
    const area = search([0, 0, 4, 4]);
    const searches = (site) => site.requests.filter(({ route }) => route === '/notes/search');

    async function crowded(createdAt = day) {
      const world = await setUp();
      for (let n = 1; n <= 200; n++)
        world.site.addNote({
          lat: n / 51,
          lon: (n % 7) / 2,
          text: 'Bench',
          createdAt: createdAt(n),
        });
      return world;
    }

    it.each([
      ['a large page', { page: 40 }, area],
      ['a large page of a search with no box', { page: 40 }, search(null, { words: 'bench' })],
      ['a crowded box', { sorted: 30 }, area],
      ['notes of one second', { page: 20 }, area, () => day(1)],
    ])('asks for less, and gets all, for %s', async (_, timesOutOver, wanted, createdAt) => {
      const { site, client } = await crowded(createdAt);
      site.conditions.timesOutOver = timesOutOver;
      const result = await client.download(wanted);
      expect([result.problem, sourcesIn(result).length]).toEqual([undefined, 200]);
      const failed = searches(site).filter(({ outcome }) => outcome === 503);
      expect(failed.length).toBeGreaterThan(1);
      expect(new Set(failed.map(({ params }) => JSON.stringify(params))).size).toBe(failed.length);
    });

    it.each([
      ['a 408', (faults) => faults.answer('GET /notes/search', 408), '500'],
      ['a 504', (faults) => faults.answer('GET /notes/search', 504), '500'],
      ['silence', (faults) => faults.hold('GET /notes/search'), '500'],
      ['a pause', (faults) => faults.answer('GET /notes/search', 503, { retryAfter: 0 }), '1000'],
    ])('meets %s with the right page', async (_, trouble, limit) => {
      const { site, launch } = await crowded();
      trouble(site.faults);
      const result = await launch({ read: patiently(loopback, 2) }).client.download(area);
      expect([sourcesIn(result).length, searches(site)[1].params.limit]).toEqual([200, limit]);
    });

    it('goes back to larger pages once they come', async () => {
      const { site, client } = await crowded();
      site.faults.answer('GET /notes/search', 503, { times: 7 });
      await client.download(search(null, { words: 'bench' }));
      const limits = searches(site).map(({ params }) => Number(params.limit));
      expect([...new Set(limits)]).toEqual([1000, 500, 250, 125, 62, 31, 15, 10, 20]);
    });

    it('stops when less does not help, with the site’s words', async () => {
      const { site, client } = await crowded();
      site.conditions.api = 'offline';
      const { problem, since } = await client.download(area);
      expect([problem, since]).toEqual([expect.stringContaining('maintenance'), undefined]);
      expect(searches(site)).toHaveLength(8);
    });
  });

  it('points to the dump for bulk', async () => {
    const { site, client } = await setUp({ maxLimit: 2 });
    expect((await client.download(search([0, 0, 40, 40]))).problem).toContain('daily dump');
    expect(site.requests).toEqual([]);
    for (const n of [1, 2, 3, 4])
      site.addNote({ lat: 1, lon: 1, text: 'Bench', createdAt: day(n) });
    const api = new Api(site.url, { read: loopback, pace: new Pace(() => undefined, timing) });
    const options = {
      signal: new AbortController().signal,
      onProgress: () => undefined,
      maxNotes: 2,
    };
    expect((await download(api, search([0, 0, 2, 2]), options)).problem).toContain('daily dump');
  });
});

describe('signing in', () => {
  it('seals the token, binds it to its site, and revokes it', async () => {
    const { site, client, settings, launch, stored } = await setUp();
    await client.signIn();
    expect([settings.login.name, site.tokens.length]).toEqual(['Mira', 1]);
    expect(stored('settings')).not.toContain(site.tokens[0]);
    expect(launch({ policy: { url: 'http://127.0.0.1:1' } }).settings.login).toBeUndefined();
    expect(await launch().client.signOut('everywhere')).toBe(true);
    expect([launch().settings.login, site.tokens]).toEqual([undefined, []]);
  });

  it('shares one token between a user’s computers, and ends it only when told to', async () => {
    const { site, client, settings } = await setUp();
    const laptop = launchAt(site, scratchFolder());
    const place = { lat: 0, lon: 0, realm: 'osm:', others: [] };
    const publish = (text) =>
      laptop.client.send({ note: randomUUID(), event: 'e', action: 'opened', text, ...place });
    await laptop.client.signIn();
    await client.signIn();
    expect(site.tokens).toHaveLength(1);

    await client.signOut('here');
    expect([settings.login, (await publish('One')).kind]).toEqual([undefined, 'sent']);
    await client.signIn();
    await client.configure({ url: site.url, clientId: 'another' });
    await client.configure({ url: site.url, clientId: site.clientId });
    expect([settings.login, (await publish('Two')).kind]).toEqual([undefined, 'sent']);

    await client.signIn();
    await client.signOut('everywhere');
    await expect(publish('Three')).rejects.toThrow('from another computer');
    expect(site.notes).toHaveLength(2);
  });

  it('names the box to untick when the application is confidential', async () => {
    const { site, client } = await setUp();
    site.application.confidential = true;
    await expect(client.signIn()).rejects.toThrow('untick “Confidential application?”');
  });

  it('passes over an answer with another state, and reports a refusal', async () => {
    const { site, launch } = await setUp();
    site.authorizeAs('deny');
    const openBrowser = async (url) => {
      const back = new URL(url).searchParams.get('redirect_uri');
      expect((await loopback(`${back}?code=stale&state=old`)).status).toBe(400);
      await loopback(url);
    };
    await expect(launch({ openBrowser }).client.signIn()).rejects.toThrow(
      'did not give Cairn access',
    );
  });

  it('holds to what the admin has locked', async () => {
    const { site, client, launch } = await setUp();
    await client.configure({ url: 'http://127.0.0.1:1/api/0.6', clientId: ' mine ' });
    expect(launch().settings.server).toEqual({ url: 'http://127.0.0.1:1', clientId: 'mine' });
    const locked = launch({ policy: { locked: true } });
    expect(locked.settings.server).toEqual({ url: site.url, clientId: site.clientId });
    await expect(locked.client.configure({ url: site.url, clientId: 'x' })).rejects.toThrow(
      'locked',
    );
  });
});

describe('sending', () => {
  const ROUTES = {
    opened: 'POST /notes',
    commented: 'POST /notes/ID/comment',
    closed: 'POST /notes/ID/close',
  };
  const place = { lat: 10_000_000, lon: 20_000_000 };

  async function signedIn() {
    const world = await setUp();
    await world.client.signIn();
    world.site.addNote({ lat: 1, lon: 2, text: 'Bench', createdAt: day(1) });
    const parcel = (action, text = 'Gone') => ({
      note: randomUUID(),
      event: 'e',
      action,
      text,
      ...place,
      realm: 'osm:',
      target: action === 'opened' ? undefined : { number: '1', ...place, at: day(1) },
      others: [],
    });
    const copies = () =>
      world.site.notes.flatMap(({ comments }) => comments).filter(({ text }) => text === 'Gone');
    return { ...world, parcel, copies };
  }

  const TROUBLES = {
    'a lost reply': [(faults, route) => faults.loseReply(route), 'sent'],
    'a lost request': [(faults, route) => faults.drop(route), 'unsure'],
    'a 429': [(faults, route) => faults.answer(route, 429), 'sent'],
    'a 503': [(faults, route) => faults.answer(route, 503, { times: 2 }), 'sent'],
    'a 503 after saving': [
      (faults, route) => faults.answer(route, 503, { afterSaving: true }),
      'sent',
    ],
    'a 500': [(faults, route) => faults.answer(route, 500), 'unsure'],
    'a 406 after saving': [
      (faults, route) => faults.answer(route, 406, { afterSaving: true }),
      'sent',
    ],
  };
  const cases = Object.keys(ROUTES).flatMap((action) =>
    Object.keys(TROUBLES).map((name) => [action, name]),
  );

  it.each(cases)('%s: once, despite %s and a restart', async (action, name) => {
    const { site, me, client, launch, stored, parcel, copies } = await signedIn();
    const [trouble, kind] = TROUBLES[name];
    const sending = parcel(action);
    trouble(site.faults, ROUTES[action]);
    site.faults.before(ROUTES[action], () => expect(stored('attempts')).toContain(sending.note));
    expect((await client.send(sending)).kind).toBe(kind);
    expect((await launch().client.send(sending)).kind).toBe('sent');
    expect([copies(), site.faults.pending]).toMatchObject([[{ action, user: me }], 0]);
  });

  const CONTROLS = String.fromCharCode(...Array.from({ length: 32 }, (_, n) => 0x80 + n));

  it.each(Object.keys(ROUTES))(
    '%s: once, although the site’s XML changes its text',
    async (action) => {
      const { site, client, launch, parcel } = await signedIn();
      const sending = parcel(action, `Gone ${CONTROLS}`);
      site.faults.loseReply(ROUTES[action]);
      expect((await client.send(sending)).kind).toBe('sent');
      expect((await launch().client.send(sending)).kind).toBe('sent');
      const texts = site.notes.flatMap(({ comments }) => comments.map(({ text }) => text));
      expect(texts).toEqual(['Bench', sending.text]);
    },
  );

  it('gets back exactly the text that was reviewed', async () => {
    const { client, parcel } = await signedIn();
    const text = toPublicText({ text: CONTROLS });
    const { thread } = await client.send(parcel('commented', text));
    expect(thread.steps[1].comment.text).toBe(text);
  });

  it('finds a lost attempt even after the text was changed', async () => {
    const { site, client, launch, parcel } = await signedIn();
    const sending = parcel('commented');
    site.faults.loseReply(ROUTES.commented);
    site.faults.before(ROUTES.commented, () => site.faults.drop('GET /notes/ID'));
    expect((await client.send(sending)).kind).toBe('unsure');
    expect((await launch().client.send({ ...sending, text: 'Quite gone' })).kind).toBe('sent');
    expect(site.note(1).comments.map(({ text }) => text)).toEqual(['Bench', 'Gone']);
  });

  it('sees what a teammate sent, but repeats words that are known to be older', async () => {
    const { site, other, client, parcel, copies } = await signedIn();
    site.comment(1, other, 'Gone');
    const { how, attempt } = await client.send(parcel('commented'));
    expect([how, copies().length]).toEqual(['before', 1]);
    await client.send({ ...parcel('commented'), others: [attempt.sent.there] });
    expect(copies()).toHaveLength(2);
  });

  it('sends nothing to a note that is closed, hidden, missing or another', async () => {
    const { site, other, client, attempts, parcel, copies } = await signedIn();
    const kindOf = async (more) => (await client.send({ ...parcel('commented'), ...more })).kind;
    expect(await kindOf({ target: { number: '1', lat: 0, lon: 0, at: day(2) } })).toBe(
      'other-note',
    );
    expect(await kindOf({ target: { number: '9', ...place } })).toBe('missing');
    expect(await kindOf({ realm: 'notes-api:a.example/' })).toBe('refused');
    expect(await kindOf({ text: 'x'.repeat(2001) })).toBe('refused');
    site.faults.before(ROUTES.commented, () => site.close(1, other));
    expect(await kindOf()).toBe('closed');
    site.reopen(1, other);
    site.faults.before(ROUTES.commented, () => site.hide(1, other));
    expect(await kindOf()).toBe('hidden');
    expect([copies(), attempts.all]).toEqual([[], []]);
  });

  it('never uses a revoked token for a new note, and tells if it was revoked at the last moment', async () => {
    const { site, client, settings, parcel, copies } = await signedIn();
    await client.send(parcel('commented', 'First'));
    site.revokeTokens();
    await expect(client.send(parcel('opened'))).rejects.toThrow('Sign in again');
    expect([copies(), settings.login]).toEqual([[], undefined]);
    await client.signIn();
    site.faults.before(ROUTES.opened, () => site.revokeTokens());
    expect((await client.send(parcel('opened'))).how).toBe('anonymously');
    expect(settings.login).toBeUndefined();
  });
});
