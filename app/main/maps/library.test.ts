import {
  existsSync,
  readdirSync,
  readFileSync,
  renameSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { rasterTile, vectorTile, writeMapFile } from '../../../e2e/support/map-file';
import { TileServer } from '../../../e2e/support/tile-server';
import { readMap } from '../../formats/maps/map-file';
import { encodeTile, layersOf } from '../../formats/maps/tile-data';
import { serveTeam } from '../../server/http/testing/serve';
import { parsePolicy } from '../../shared/admin/policy';
import { countTiles, rangeOf, sampleOf, WORLD } from '../../shared/maps/tiles';
import { NetworkError, patiently } from '../network/patience';
import { openProfile } from '../profile/profile';
import { scratchFolder } from '../testing/folder';
import { needRoom } from './jobs';
import { Library } from './library';
import { storageIn } from './storage';
import { listTeamMaps } from './team-maps';

const AREA = [14.45, 46, 14.55, 46.1];
const TOWN = [14.49, 46.04, 14.51, 46.06];
const [MIDDLE] = sampleOf(rangeOf(AREA, 14), 1);
const web = patiently(fetch, 30);

function openLibrary({ folder = scratchFolder(), team, ...parts } = {}) {
  const profile = openProfile(folder);
  const ends = [];
  const library = new Library({
    storage: storageIn(profile),
    fetches: { caching: web, uncached: web, copying: web, team },
    open: (path) => {
      const reader = readMap(path);
      onTestFinished(() => reader.close());
      return reader;
    },
    onChange: () => undefined,
    onEnd: (_name, failure) => ends.push(failure),
    firstPauseMs: 1,
    needRoom: async () => undefined,
    ...parts,
  });
  onTestFinished(() => profile.flush());
  return Object.assign(library, {
    folder,
    offline: () => library.state.maps.filter(({ kind }) => kind === 'offline'),
    tileOf: (id, tile = MIDDLE) => library.draw(id, tile, new AbortController().signal),
    /** The next download's failure, or null. */
    async ended() {
      await vi.waitUntil(() => ends.length > 0, { timeout: 30_000, interval: 5 });
      for (const { id } of library.downloads.list) await library.downloads.pause(id);
      return ends.shift();
    },
    async addSource(url) {
      await library.addOnline({ url, name: '', attribution: '', maxZoom: 19, view: AREA });
      return library.state.maps.at(-1).id;
    },
  });
}

async function startTiles() {
  const tiles = await TileServer.start();
  onTestFinished(() => tiles.close());
  return tiles;
}

const keeping = (id, more) => ({
  id,
  name: 'Kept',
  bounds: AREA,
  maxZoom: 14,
  isPermitted: true,
  ...more,
});

describe('map files', () => {
  it('may go, come back, move, spoil and be replaced', async () => {
    const library = openLibrary();
    const path = await writeMapFile(join(scratchFolder(), 'a.pmtiles'));
    await library.addFiles([path, path]);
    const [{ id }, ...others] = library.offline();
    expect(others).toEqual([]);
    const covered = { kind: 'whole', name: 'Survey area', maxZoom: 14 };

    renameSync(path, `${path}.moved`);
    expect(await library.files.coverage(TOWN)).toEqual({ kind: 'none' });
    expect(library.offline()).toMatchObject([{ isMissing: true }]);
    expect(await library.tileOf(id)).toBeUndefined();
    renameSync(`${path}.moved`, path);
    expect(await library.files.coverage(TOWN)).toEqual(covered);

    writeFileSync(path, 'spoilt');
    await library.files.refresh();
    expect(library.offline()[0].problem).toContain('not a map');
    await writeMapFile(path, { maxZoom: 12 });
    expect(await library.files.coverage(TOWN)).toEqual({ ...covered, maxZoom: 12 });

    renameSync(path, `${path}.moved`);
    await library.files.add(`${path}.moved`, id);
    expect(openLibrary(library).offline()).toMatchObject([{ id, fileName: 'a.pmtiles.moved' }]);
    await library.remove(id);
    expect([library.offline(), existsSync(`${path}.moved`)]).toEqual([[], true]);
  });

  it('are still drawn around a damaged tile, with a warning', async () => {
    const library = openLibrary();
    const tile = (at) =>
      at.join() === MIDDLE.join() ? Uint8Array.of(0x1f, 0x8b, 1) : rasterTile();
    await library.addFiles([
      await writeMapFile(join(scratchFolder(), 'a.pmtiles'), { format: 'png', tile }),
    ]);
    const [{ id, isDamaged }] = library.offline();
    expect([isDamaged, await library.tileOf(id)]).toEqual([false, undefined]);
    expect(library.offline()).toMatchObject([{ isDamaged: true, problem: null }]);
    expect(await library.tileOf(id, [0, 0, 0])).toEqual(rasterTile());
  });

  it('are judged by detail before breadth', async () => {
    const [library, folder] = [openLibrary(), scratchFolder()];
    await library.addFiles([
      await writeMapFile(join(folder, 'a.pmtiles'), { name: 'Town', bounds: TOWN }),
      await writeMapFile(join(folder, 'b.pmtiles'), { name: 'World', bounds: WORLD, maxZoom: 2 }),
    ]);
    expect(await library.files.coverage(AREA)).toEqual({ kind: 'part', name: 'Town', maxZoom: 14 });
    expect(await library.files.coverage([0, 0, 1, 1])).toMatchObject({ name: 'World', maxZoom: 2 });
  });
});

describe('online sources', () => {
  it('are asked nothing until switched on, and OpenStreetMap’s is never copied', async () => {
    const tiles = await startTiles();
    vi.stubEnv('CAIRN_OSM_TILE_URL', tiles.template);
    onTestFinished(() => vi.unstubAllEnvs());
    const library = openLibrary();
    expect(await library.tileOf('osm')).toBeUndefined();
    await expect(library.estimate(keeping('osm'))).rejects.toThrow('policy forbids');
    await expect(library.keep(keeping('osm'))).rejects.toThrow('policy forbids');
    expect(tiles.requests).toEqual([]);
    await library.show('osm', true);
    expect(await library.tileOf('osm')).toBeDefined();
    const again = await library.addSource(`${tiles.template}?again`);
    await expect(library.keep(keeping(again))).rejects.toThrow('policy forbids');
  });

  it('are left alone for as long as they ask', async () => {
    const [tiles, library] = [await startTiles(), openLibrary()];
    const id = await library.addSource(tiles.template);
    tiles.intercept = (_, response) => !!response.writeHead(429, { 'retry-after': '600' }).end();
    for (const attempt of [1, 2])
      await expect(library.tileOf(id), `${attempt}`).rejects.toThrow('429');
    expect([tiles.requests.length, library.state.maps.at(-1).problem]).toEqual([
      2,
      expect.stringContaining('busy'),
    ]);
  });

  it.each([
    ['/{z}/{x}/{y}', 200, '<html>Sign in</html>', 'other than a map tile'],
    ['/{z}/{x}/{y}', 403, '', 'refuses access'],
    ['/{z}/{x}/{y}', 404, '', 'no tiles'],
    ['/a.pmtiles', 200, 'PMTiles'.padEnd(20_000), 'HTTP Range'],
  ])('are refused when %s answers %i', async (path, status, body, words) => {
    const tiles = await startTiles();
    tiles.intercept = (_, response) => !!response.writeHead(status).end(body);
    await expect(openLibrary().addSource(tiles.url + path)).rejects.toThrow(words);
  });

  it('may serve vector tiles', async () => {
    const [tiles, library] = [await startTiles(), openLibrary()];
    tiles.intercept = (_, response) => !!response.end(vectorTile(MIDDLE));
    await library.addSource(tiles.template);
    expect(library.state.maps.at(-1).facts).toMatchObject({
      format: 'vector',
      layers: ['landcover', 'transportation', 'place'],
    });
  });
});

describe('keeping an area', () => {
  it('copies a PMTiles file’s tiles in few requests, at about the estimated size', async () => {
    const [tiles, library] = [await startTiles(), openLibrary()];
    tiles.file = await writeMapFile(join(scratchFolder(), 'a.pmtiles'), {
      bounds: [14.3, 45.9, 14.7, 46.2],
    });
    const id = await library.addSource(`${tiles.url}/map.pmtiles`);
    const estimate = await library.estimate(keeping(id));
    tiles.requests.length = 0;
    await library.keep(keeping(id, { isPermitted: false }));
    expect(await library.ended()).toBeNull();
    expect(tiles.requests.length).toBeLessThan(10);
    const [kept] = library.offline();
    expect(kept).toMatchObject({
      origin: 'area',
      facts: { bounds: AREA, attribution: 'Made up for a test' },
    });
    expect((kept.bytes - 16_384) / estimate).toBeCloseTo(1, 1);
    expect(await library.tileOf(kept.id)).toEqual(await library.tileOf(id));
    expect(await library.files.coverage(AREA)).toEqual({
      kind: 'whole',
      name: 'Kept',
      maxZoom: 14,
    });
    await library.remove(kept.id);
    expect(readdirSync(join(library.folder, 'maps'))).toEqual([]);
  });

  it('needs permission for XYZ tiles, and a bearable number of them', async () => {
    const [tiles, library] = [await startTiles(), openLibrary()];
    const id = await library.addSource(tiles.template);
    await expect(library.keep(keeping(id, { isPermitted: false }))).rejects.toThrow('Confirm');
    await expect(library.keep(keeping(id, { bounds: WORLD }))).rejects.toThrow('smaller area');
  });

  it('asks two at a time, outlasts a busy server, and resumes after a restart', async () => {
    const [tiles, first] = [await startTiles(), openLibrary()];
    const id = await first.addSource(tiles.template);
    tiles.requests.length = 0;
    tiles.intercept = (_, response) => {
      const count = tiles.requests.length;
      return (count === 10 || count > 30) && !!response.writeHead(503).end();
    };
    await first.keep(keeping(id));
    expect(await first.ended()).toContain('busy');

    const second = openLibrary(first);
    const [download] = second.downloads.list;
    const total = countTiles([AREA], 0, 14);
    expect(download).toMatchObject({ state: 'paused', fraction: 28 / total });
    await vi.waitUntil(() => tiles.requests.length === 50);
    Object.assign(tiles, { intercept: () => false, mostAtOnce: 0 }).requests.length = 0;
    second.downloads.resume(download.id);
    expect(await second.ended()).toBeNull();
    expect(tiles.requests).toHaveLength(total - 28);
    expect(tiles.mostAtOnce).toBeLessThanOrEqual(2);
    expect(await second.files.coverage(AREA)).toMatchObject({ kind: 'whole', maxZoom: 14 });
  });

  it('stops before the disk is full, and leaves nothing when cancelled', async () => {
    const tiles = await startTiles();
    const library = openLibrary({
      needRoom: async () => tiles.requests.length > 10 && needRoom(library.folder, 1e18),
    });
    await library.keep(keeping(await library.addSource(tiles.template)));
    expect(await library.ended()).toContain('disk is too full');
    await library.downloads.cancel(library.downloads.list[0].id);
    expect(readdirSync(join(library.folder, 'maps'))).toEqual([]);
    expect(openLibrary(library).downloads.list).toEqual([]);
  });
});

describe('the team’s maps', () => {
  async function serveMap(meddle = (reply) => reply) {
    const mapsDir = scratchFolder();
    const path = await writeMapFile(join(mapsDir, 'Dolina #1 ž.mbtiles'));
    const { url, ana } = await serveTeam({ mapsDir });
    const ranges = [];
    const team = async (route, init) => {
      const headers = { ...init?.headers, authorization: `Bearer ${ana}` };
      const reply = await web(url + route, { ...init, headers });
      return headers.range ? meddle(reply, ranges.push(headers.range)) : reply;
    };
    const library = openLibrary({ team });
    const fetchIt = () => library.fetchTeam('Dolina #1 ž.mbtiles').then(library.ended);
    return { path, ranges, library, fetchIt };
  }

  it('resume where the link dropped, and replace an older edition', async () => {
    const { path, ranges, library, fetchIt } = await serveMap(async (reply, count) => {
      if (count > 1) return reply;
      const pieces = [new Uint8Array(await reply.arrayBuffer()).slice(0, 5000)];
      const pull = (body) =>
        pieces.length > 0 ? body.enqueue(pieces.pop()) : body.error(new NetworkError('Dropped.'));
      return new Response(new ReadableStream({ pull }, { highWaterMark: 0 }), reply);
    });
    expect([await fetchIt(), ranges]).toEqual([null, ['bytes=0-', 'bytes=5000-']]);
    await writeMapFile(path, { maxZoom: 12 });
    utimesSync(path, 1, 1);
    expect(await fetchIt()).toBeNull();
    expect(library.offline()).toMatchObject([{ facts: { name: 'Dolina #1 ž', maxZoom: 12 } }]);
    const folder = join(library.folder, 'maps');
    expect(
      readdirSync(folder).map((name) =>
        readFileSync(join(folder, name)).equals(readFileSync(path)),
      ),
    ).toEqual([true]);
  });

  it('are discarded when they arrive changed', async () => {
    const { library, fetchIt } = await serveMap(async (reply, count) =>
      count > 1
        ? reply
        : new Response(new Uint8Array(await reply.arrayBuffer()).fill(7, -3), reply),
    );
    expect([await fetchIt(), library.offline()]).toEqual([expect.stringContaining('damaged'), []]);
    expect(await fetchIt()).toBeNull();
  });

  it('are said to need a newer server', async () => {
    await expect(listTeamMaps(async () => new Response('{}', { status: 404 }))).rejects.toThrow(
      'too old',
    );
  });
});

describe('the admin’s sources', () => {
  const rule = (locked, ...sources) =>
    parsePolicy(JSON.stringify({ format: 1, maps: { sources, locked } })).maps;
  const names = (library) => library.state.maps.map(({ facts }) => facts.name);

  it('are contacted only when drawn, and keep what was found and the user’s tick', async () => {
    const tiles = await startTiles();
    tiles.file = await writeMapFile(join(scratchFolder(), 'map.pmtiles'));
    const preset = rule(
      false,
      { name: 'Streets', url: `${tiles.url}/map.pmtiles`, shown: true },
      { name: 'Aerial', url: tiles.template },
    );
    const library = openLibrary({ rule: preset });
    const [streets, aerial] = library.state.maps;
    expect(names(library)).toEqual(['Streets', 'Aerial', 'OpenStreetMap']);
    expect(await library.tileOf(aerial.id)).toBeUndefined();
    expect([streets.isExamined, tiles.requests.length]).toEqual([false, 0]);

    expect(await library.tileOf(streets.id), 'asked for as an image').toBeUndefined();
    expect(await library.tileOf(streets.id)).toBeDefined();
    await library.show(aerial.id, true);
    expect(Buffer.from(await library.tileOf(aerial.id))).toEqual(rasterTile());
    await library.show(streets.id, false);
    await library.remove(streets.id);
    expect(
      openLibrary({ folder: library.folder, rule: preset }).state.maps.slice(0, 2),
    ).toMatchObject([
      {
        isShown: false,
        isExamined: true,
        facts: { name: 'Streets', format: 'vector', maxZoom: 14 },
      },
      { isShown: true, facts: { format: 'png' } },
    ]);
  });

  it('gain the layers that their first tiles lacked', async () => {
    const tiles = await startTiles();
    const serve = (bytes) => (tiles.intercept = (_, response) => (response.end(bytes), true));
    serve(encodeTile({ ocean: [{ type: 1, geometry: [[1, 1]], tags: {} }] }));
    const library = openLibrary({
      rule: rule(false, { name: 'A', url: tiles.template, shown: true }),
    });
    const { id, facts } = await library.examine(library.state.maps[0].id, AREA);
    expect(facts.layers).toEqual(['ocean']);
    serve(vectorTile(MIDDLE));
    await library.tileOf(id);
    expect(library.state.maps[0].facts.layers).toEqual([
      'ocean',
      ...layersOf(vectorTile(MIDDLE)).map(({ name }) => name),
    ]);
  });

  it('are the only online ones under a lock, which deletes nothing', async () => {
    const tiles = await startTiles();
    const free = openLibrary();
    const own = await free.addSource(tiles.template);
    await free.addFiles([await writeMapFile(join(scratchFolder(), 'map.pmtiles'))]);
    await free.keep(keeping(own));
    await free.downloads.pause(free.downloads.list[0].id);

    const locked = openLibrary({
      folder: free.folder,
      rule: rule(true, { name: 'Ours', url: `${tiles.url}/a.pmtiles` }),
    });
    tiles.intercept = vi.fn(() => false);
    expect(names(locked)).toEqual(['Ours', 'Survey area']);
    await expect(locked.addSource(tiles.template)).rejects.toThrow('locked');
    await expect(locked.show('osm', true)).rejects.toThrow('no longer in the list');
    expect(await locked.tileOf(own)).toBeUndefined();
    locked.downloads.resume(locked.downloads.list[0].id);
    expect(await locked.ended()).toContain('locked');
    expect(tiles.intercept).not.toHaveBeenCalled();
    await locked.show(locked.state.maps[0].id, true);
    expect(names(openLibrary({ folder: free.folder }))).toEqual(names(free));
  });
});

it('keeps an area of a source that answers 403 for absent tiles, but not of one that refuses all', async () => {
  const [library, tiles] = [openLibrary(), await startTiles()];
  let isRefused = (zoom) => zoom < 10;
  tiles.intercept = ({ url }, response) =>
    isRefused(Number(url.split('/')[1])) && !!response.writeHead(403).end();
  const id = await library.addSource(tiles.template);
  await library.keep(keeping(id, { bounds: TOWN }));
  expect(await library.ended()).toBeNull();
  const [kept] = library.offline();
  expect(kept.facts).toMatchObject({ minZoom: 10, maxZoom: 14 });
  await library.show(kept.id, false);
  expect(await library.files.coverage(TOWN)).toEqual({ kind: 'none' });

  isRefused = () => true;
  await library.keep(keeping(id));
  expect(await library.ended()).toContain('refuses access (403)');
});

it('opens a map again when its handle has died', async () => {
  let opened = 0;
  const open = (path) => {
    const reader = readMap(path);
    onTestFinished(() => reader.close());
    const isDead = ++opened === 2;
    return isDead
      ? { close: async () => undefined, draw: () => Promise.reject(new Error('EIO')) }
      : reader;
  };
  const library = openLibrary({ open });
  await library.addFiles([await writeMapFile(join(scratchFolder(), 'a.pmtiles'))]);
  expect(await library.tileOf(library.offline()[0].id)).toBeDefined();
  expect(library.offline()).toMatchObject([{ isDamaged: false }]);
});
