import { mkdir, rename, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { expect, test as base } from './support/fixtures';
import { writeMapFile } from './support/map-file';
import { TileServer } from './support/tile-server';

const NOTES = 'lat,lon,description\n46.05,14.5,Bench\n46.051,14.501,Gate\n';
const FOREST = [0xd6, 0xe5, 0xcb];
const DARK_FOREST = [0x22, 0x34, 0x29];
const BLUE = [120, 160, 250];
const VIOLET = [200, 180, 230];

async function serveTiles({}, use) {
  const tiles = await TileServer.start(BLUE);
  await use(tiles);
  tiles.close();
}
const test = base.extend({ osm: serveTiles, provider: serveTiles });

const rowOf = (person, name) => person.page.getByRole('listitem', { name, exact: true });

/** Waits until at least a fifth of the map is in one colour. */
async function expectMapIn({ desktop, page }, colour) {
  const box = await page.getByRole('region', { name: 'Map', exact: true }).boundingBox();
  const share = () =>
    desktop.app.evaluate(
      async ({ BrowserWindow }, { box, colour: [red, green, blue] }) => {
        const area = Object.fromEntries(
          Object.entries(box).map(([key, at]) => [key, Math.round(at)]),
        );
        const pixels = (await BrowserWindow.getAllWindows()[0].capturePage(area)).toBitmap();
        let count = 0;
        for (let at = 0; at < pixels.length; at += 4 * 53)
          if (Math.hypot(pixels[at] - blue, pixels[at + 1] - green, pixels[at + 2] - red) < 4)
            count++;
        return count / (pixels.length / 4 / 53);
      },
      { box, colour },
    );
  await expect.poll(share, { intervals: [500] }).toBeGreaterThan(0.2);
}

test('map files are drawn past their last level, credited as text, and found again when moved', async ({
  launchPerson,
  tempDir,
  osm,
}) => {
  const [notes, vector, raster, broken] = ['n.csv', 'v.mbtiles', 'r.pmtiles', 'x.pmtiles'].map(
    (name) => path.join(tempDir, name),
  );
  await writeFile(notes, NOTES);
  await writeFile(broken, 'PMTiles');
  await writeMapFile(vector, {
    maxZoom: 12,
    attribution: '<a href="x">&copy; Us</a> &lt;img src=x&gt;',
  });
  await writeMapFile(raster, {
    name: 'Photo',
    format: 'png',
    bounds: [14.48, 46.03, 14.52, 46.07],
    maxZoom: 11,
  });
  const ana = await launchPerson({
    map: true,
    files: [vector, notes],
    env: { CAIRN_OSM_TILE_URL: osm.template },
  });
  const { page, desktop } = ana;
  await ana.acceptImport();
  await expectMapIn(ana, FOREST);
  await expect(page.getByRole('note', { name: 'Map credits' })).toContainText('© Us <img src=x>');
  await page.getByRole('region', { name: 'Map', exact: true }).hover();
  await expect(page.getByRole('note', { name: 'Coordinates of the pointer' })).toHaveText(
    /^46\.0\d+, 14\.\d+$/,
  );
  await desktop.app.evaluate(({ nativeTheme }) => (nativeTheme.themeSource = 'dark'));
  await expectMapIn(ana, DARK_FOREST);
  await desktop.app.evaluate(({ nativeTheme }) => (nativeTheme.themeSource = 'light'));

  await ana.button('Maps').click();
  await desktop.answerOpenDialog(raster, broken);
  await ana.button('Add map file…').click();
  await expect(page.getByRole('alert')).toContainText(
    '“x.pmtiles” was not added. The map is cut short.',
  );
  await expect(rowOf(ana, 'Photo')).toContainText('3.1 × 4.4 km around 46.05° N, 14.50° E');
  await ana.button('Go to Photo').click();
  await expectMapIn(ana, VIOLET);

  await rename(raster, `${raster}.moved`);
  await desktop.clickMenu('maps');
  await expect(rowOf(ana, 'Photo')).toContainText('The file is missing');
  await page.keyboard.press('Escape');
  await expectMapIn(ana, FOREST);
  await ana.button('Maps: “Photo” needs attention').click();
  await desktop.answerOpenDialog(`${raster}.moved`);
  await ana.button('Find file…').click();
  await ana.button('Go to Photo').click();
  await expectMapIn(ana, VIOLET);

  expect(osm.requests).toEqual([]);
  await ana.button('Maps').click();
  await page.getByLabel('Show Photo').uncheck();
  await page.getByLabel('Show Survey area').uncheck();
  await page.getByLabel('Show OpenStreetMap').check();
  await page.keyboard.press('Escape');
  await expectMapIn(ana, BLUE);
  await expect(page.getByRole('note', { name: 'Map credits' })).toHaveText(
    '© OpenStreetMap contributors',
  );
  const { headers } = osm.requests[0];
  expect([headers['user-agent'], headers['cache-control']]).toEqual([
    expect.stringMatching(/^Cairn\//),
    undefined,
  ]);
});

test('without WebGL, an area is kept across a kill, never from OpenStreetMap, and the team’s map is fetched', async ({
  launchPerson,
  server,
  tempDir,
  osm,
  provider,
}) => {
  const notes = path.join(tempDir, 'n.csv');
  await writeFile(notes, NOTES);
  await mkdir(path.join(server.dataDir, 'maps'));
  await writeMapFile(path.join(server.dataDir, 'maps/Valley.pmtiles'));
  const env = { CAIRN_OSM_TILE_URL: osm.template };
  const ana = await launchPerson({
    env,
    files: [notes],
    invite: (await server.addUser('ana')).invite,
  });
  await ana.acceptImport();
  await expect(ana.page.getByText('It needs WebGL')).toBeVisible();
  await ana.desktop.clickMenu('maps');
  await rowOf(ana, 'Valley.pmtiles').getByRole('button', { name: 'Download' }).click();
  await expect(rowOf(ana, 'Valley')).toContainText('From your team');
  await expect(rowOf(ana, 'OpenStreetMap').getByRole('checkbox')).not.toBeChecked();
  await expect(ana.button('Keep this area offline…')).toHaveCount(0);

  const addSource = async (name, url) => {
    await ana.button('Add source…').click();
    await ana.page.getByLabel('Address').fill(url);
    await ana.page.getByLabel('Name').fill(name);
    await ana.button('Add source').click();
    await rowOf(ana, name).getByRole('button', { name: 'Keep this area offline…' }).click();
  };
  // It begins to redirect only after it was added.
  await addSource('Mirror', `${provider.template}?mirror`);
  provider.intercept = ({ url }, response) =>
    url.endsWith('?mirror') && !!response.writeHead(302, { location: osm.url + url }).end();
  await ana.page.getByText('Around the listed notes').click();
  await expect(ana.page.getByRole('alert')).toContainText('policy forbids');
  await ana.button('Cancel').click();
  await expect(rowOf(ana, 'Mirror')).toContainText('Online only');
  expect(osm.requests).toEqual([]);

  await addSource('Topo', provider.template);
  await ana.page.getByText('Around the listed notes').click();
  await expect(ana.page.getByRole('status', { name: 'Estimate' })).toContainText(
    /^\d{3} tiles, about \d+ kB/,
  );
  await expect(ana.button('Download')).toBeDisabled();
  await ana.page.getByLabel('permit downloading').check();
  provider.requests.length = 0;
  provider.intercept = () => provider.requests.length > 70;
  await ana.button('Download').click();
  await expect.poll(() => provider.requests.length).toBe(72);
  await expect(rowOf(ana, 'Download of Topo, offline')).toContainText(/[1-9]\d%/);
  expect(provider.requests[0].headers['user-agent']).toMatch(/^Cairn\//);

  await ana.desktop.kill();
  provider.intercept = () => false;
  provider.requests.length = 0;
  await ana.desktop.launch({ env });
  await expect(ana.search).toBeVisible();
  await ana.desktop.clickMenu('maps');
  await expect(rowOf(ana, 'Download of Topo, offline')).toContainText('Paused');
  expect(provider.requests).toEqual([]);
  await ana.button('Resume').click();
  await expect(rowOf(ana, 'Topo, offline')).toContainText('Raster, zoom 0–17 · Kept area');
  expect(provider.requests.filter(({ url }) => !/^\/1[67]\//.test(url))).toEqual([]);
});
