import { readFile, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { COMMANDS } from '../app/shared/desktop/commands';
import { expect, fixture, test } from './support/fixtures';
import { TileServer } from './support/tile-server';

const village = fixture('village.osn');

test('the window comes back as it was left', async ({ launchPerson }) => {
  const me = await launchPerson({ files: [village], size: { width: 1200, height: 700 } });
  await me.acceptImport();
  const listWidth = async () =>
    (await me.page.getByRole('region', { name: 'Note list' }).boundingBox()).width;
  const initial = await listWidth();
  await me.page.getByRole('separator', { name: 'Resize the list' }).press('ArrowRight');
  await expect.poll(listWidth).toBeGreaterThan(initial + 10);
  const widened = await listWidth();
  await me.open('gate');

  await me.desktop.quit();
  await me.desktop.launch();
  await expect(me.search).toHaveValue('gate');
  await expect(me.tag('barrier')).toHaveValue('gate');
  expect(await me.page.evaluate(() => [innerWidth, innerHeight])).toEqual([1200, 700]);
  expect(Math.abs((await listWidth()) - widened)).toBeLessThan(2);
});

test('an import is one undo step, adds no duplicates, and a bad file changes nothing', async ({
  launchPerson,
  tempDir,
}) => {
  const me = await launchPerson();
  await me.import(village);
  await me.page.keyboard.press('ControlOrMeta+Z');
  await expect(me.status('Count')).toHaveText('0 notes · 0 comments');
  await me.import(village);
  await expect(me.status('Count')).toHaveText('3 notes · 2 comments');

  const dialog = me.page.getByRole('dialog');
  const cut = path.join(tempDir, 'cut.osn');
  await writeFile(cut, (await readFile(village)).subarray(0, 700));
  await me.desktop.answerOpenDialog(cut, village);
  await me.desktop.clickMenu('import');
  await expect(dialog.getByRole('alert')).toContainText('line');
  await me.button('Close').click();
  await expect(dialog).toContainText('You already have everything in this file.');
  await me.button('Cancel').click();
  await expect(me.status('Count')).toHaveText('3 notes · 2 comments');
});

test('a dropped file is offered for import', async ({ launchPerson }) => {
  const me = await launchPerson();
  await expect(me.search).toBeVisible();
  const devTools = await me.page.context().newCDPSession(me.page);
  const data = { items: [], files: [village], dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'])
    await devTools.send('Input.dispatchDragEvent', { type, x: 400, y: 300, data });
  await expect(me.page.getByRole('dialog', { name: 'Import village.osn' })).toContainText(
    '3 notes',
  );
});

test('the shortcut sheet lists every command that has keys', async ({ launchPerson }) => {
  const me = await launchPerson();
  await expect(me.search).toBeVisible();
  await me.page.keyboard.press('?');
  const terms = me.page.getByRole('dialog').getByRole('term');
  await expect(terms.filter({ hasText: 'Template' })).toBeVisible();
  await expect(terms.filter({ hasNotText: 'Template' })).toHaveCount(
    COMMANDS.filter((command) => command.keys).length,
  );
});

test('the page is sandboxed, and never sees the token', async ({ server, launchPerson }) => {
  const { invite, token } = await server.addUser('me');
  const me = await launchPerson();
  await me.desktop.setClipboard('not an invite');
  await me.page.getByRole('button', { name: 'Join a team' }).click();
  await me.page.keyboard.press('ControlOrMeta+V');
  await expect(me.page.getByRole('alert')).toContainText('invite');
  await me.desktop.setClipboard(invite);
  await me.page.keyboard.press('ControlOrMeta+V');
  await me.button('Join').click();
  await me.upToDate();

  const seen = await me.page.evaluate(async () => ({
    globals: [typeof require, typeof process],
    start: await window.cairn.request('app.start'),
    badArguments: await window.cairn.request('export.begin', { format: 'osn', path: 'anywhere' }),
    badLink: await window.cairn.request('app.openLink', { url: 'file:///' }),
  }));
  expect(seen.globals).toEqual(['undefined', 'undefined']);
  expect(seen.start.value.team.name).toBe('me');
  expect(JSON.stringify(seen)).not.toContain(token);
  expect([Object.keys(seen.badArguments), Object.keys(seen.badLink)]).toEqual([
    ['error'],
    ['error'],
  ]);
});

test('the page can go nowhere, open no window and get no permission', async ({ launchPerson }) => {
  const site = await TileServer.start();
  const { page, desktop, search } = await launchPerson();
  await expect(search).toBeVisible();
  const seen = await desktop.app.evaluateHandle(({ shell, BrowserWindow }) => {
    const seen = { outside: [], stopped: [] };
    shell.openExternal = async (url) => void seen.outside.push(url);
    BrowserWindow.getAllWindows()[0].webContents.on('will-frame-navigate', (event) => {
      if (event.defaultPrevented) seen.stopped.push(event.url);
    });
    return seen;
  });
  const web = `${site.url}/page`;
  const others = [
    pathToFileURL(village).href,
    'cairn://join',
    'cairn-app://editor/',
    'about:blank',
  ];
  const answers = await page.evaluate(
    async ([web, ...others]) => ({
      windows: [...others, web].filter((url) => window.open(url) !== null),
      asked: await Notification.requestPermission(),
      states: await Promise.all(
        ['geolocation', 'camera', 'clipboard-read'].map(
          async (name) => (await navigator.permissions.query({ name })).state,
        ),
      ),
    }),
    [web, ...others],
  );
  expect(answers).toEqual({ windows: [], asked: 'denied', states: ['denied', 'denied', 'denied'] });
  await page.evaluate((url) => location.assign(url), web);
  await expect.poll(() => seen.jsonValue()).toEqual({ outside: [web], stopped: [web] });
  expect([desktop.app.windows().length, page.url(), site.requests.length]).toEqual([
    1,
    'cairn-app://editor/',
    0,
  ]);
  site.close();
});
