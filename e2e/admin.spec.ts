import { execFile } from 'node:child_process';
import { readdir, readFile, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { promisify } from 'node:util';
import { formatInvite } from '../app/shared/sync/invite';
import { DIST } from '../build/paths';
import { prepareLaunch } from '../build/runtime/launch';
import manifest from '../package.json' with { type: 'json' };
import { AUTHORITY, issue, trusting } from './support/certificates';
import { test as base, expect } from './support/fixtures';
import { Gateways } from './support/gateways';
import { TileServer } from './support/tile-server';

const test = base.extend({
  gateways: async ({}, use) => {
    const gateways = new Gateways();
    await use(gateways);
    gateways.close();
  },
  /** Serves tiles, and a feed that announces version 99. */
  site: async ({}, use) => {
    const site = await TileServer.start();
    const feed = JSON.stringify({ format: 1, version: '99.0.0', message: 'Ask at the office.' });
    site.intercept = ({ url }, response) => url.startsWith('/feed') && !!response.end(feed);
    await use(site);
    site.close();
  },
  /** Writes the policy file, and returns the variable that names it. */
  policy: ({ tempDir }, use) =>
    use(async (policy) => {
      const file = path.join(tempDir, 'policy.json');
      await writeFile(file, JSON.stringify({ format: 1, ...policy }, null, 2));
      return { CAIRN_POLICY: file };
    }),
});

const banner = (me, words) => me.page.locator('.banner').filter({ hasText: words });
const dialogOf = (me) => me.page.getByRole('dialog');
const request = (me, name, args) =>
  me.page.evaluate(([name, args]) => window.cairn.request(name, args), [name, args]);

/** Commands do nothing while a dialog is open. */
async function menu(me, id) {
  await expect(dialogOf(me)).toBeHidden();
  await me.desktop.clickMenu(id);
}

async function paste(me, text) {
  await me.desktop.setClipboard(text);
  await me.button('Paste invite').click();
}

async function makeNote(me, description) {
  await menu(me, 'newNoteAt');
  await dialogOf(me).getByRole('textbox').fill('46.123456, 14.654321');
  await me.page.keyboard.press('Enter');
  await me.description.fill(description);
  await me.description.blur();
  await me.saved();
}

async function logsOf({ desktop }) {
  const folder = path.join(desktop.profile, 'logs');
  const texts = (await readdir(folder)).map((name) => readFile(path.join(folder, name), 'utf8'));
  return (await Promise.all(texts)).join('');
}

test('a policy locks a desktop, holds when it breaks, and keeps secrets out of the diagnostics', async ({
  server,
  launchPerson,
  gateways,
  site,
  policy,
  tempDir,
}) => {
  const { token } = await server.addUser('me');
  const other = await gateways.front(server.url);
  const elsewhere = formatInvite({ url: other, token });
  const locks = {
    server: { url: server.url, locked: true },
    maps: { sources: [{ name: 'Aerial', url: `${site.template}?key=SECRET` }], locked: true },
    openstreetmap: { url: site.url, clientId: 'ours', locked: true },
    defaultTags: { tags: { project: 'SECRET-dam' }, locked: true },
    updates: { feed: `${site.url}/feed?key=SECRET` },
  };
  const env = await policy(locks);
  const me = await launchPerson({
    env: { ...env, CAIRN_OSM_TILE_URL: site.template },
    invite: elsewhere,
  });
  const dialog = dialogOf(me);

  await expect(banner(me, 'Cairn 99.0.0 is available')).toContainText('Ask at the office.');
  await me.button('Dismiss').click();
  await me.page.getByRole('button', { name: 'Join a team' }).click();
  await expect(dialog).toContainText(`${server.url} Locked by your admin`);
  await paste(me, elsewhere);
  await expect(dialog.getByRole('alert')).toContainText(`allows only ${server.url}`);
  await paste(me, token);
  await me.button('Join').click();
  await makeNote(me, 'SECRET spring');
  await expect(me.tag('project')).toHaveValue('SECRET-dam');
  await me.setTag('SECRET-key', 'SECRET-value');
  await me.upToDate();

  await menu(me, 'maps');
  const online = dialog.getByRole('region', { name: 'Online' });
  await expect(online.getByRole('listitem')).toHaveText([/Aerial.*From your admin/]);
  await expect(online).toContainText('Locked by your admin');
  await me.button('Close dialog').click();
  await menu(me, 'managedSettings');
  await expect(dialog.getByRole('cell', { name: 'Locked', exact: true })).toHaveCount(4);
  await me.button('Close dialog').click();
  expect((await request(me, 'defaultTags.set', [])).error).toContain('locked');
  expect(site.requests.map(({ url }) => url)).toEqual(['/feed?key=SECRET']);

  const leak = `SECRET spring at 46.123456 ${elsewhere}`;
  await me.page.evaluate((text) => console.error(new RangeError(text)), leak);
  await me.desktop.app.evaluate(({ dialog }, text) => {
    const { showSaveDialog } = dialog;
    dialog.showSaveDialog = () => {
      dialog.showSaveDialog = showSaveDialog;
      throw new SyntaxError(text);
    };
  }, leak);
  await menu(me, 'saveDiagnostics');
  await expect(me.status('Messages')).toContainText('unexpected error');
  const file = path.join(tempDir, 'diagnostics.json');
  await me.desktop.answerSaveDialog(file);
  await menu(me, 'saveDiagnostics');
  await expect(me.status('Messages')).toContainText('Saved “diagnostics.json”');
  const text = await readFile(file, 'utf8');
  expect(JSON.parse(text)).toMatchObject({
    versions: { cairn: manifest.version },
    policy: { server: { origin: server.url, locked: true }, defaultTags: { count: 1 } },
    counts: { notes: 1, waitingChanges: 0 },
  });
  for (const entry of [
    'page: RangeError',
    'main: SyntaxError',
    'sync: up-to-date',
    'CAIRN_INVITE was not used',
  ])
    expect(text).toContain(entry);
  for (const secret of ['SECRET', token, 'cairn://', '123456', '654321', 'New note', tempDir])
    expect(text + (await logsOf(me))).not.toContain(secret);

  // The admin moves everyone to another address, and makes a typo in the next edit.
  await me.desktop.quit();
  await me.desktop.launch({
    env: await policy({ ...locks, server: { url: other, locked: true } }),
  });
  await expect(banner(me, 'Sync has stopped')).toContainText(`allows only ${other}`);
  await me.setTag('depth', '2');
  await expect(me.status('Sync status')).toContainText('1 waiting');
  await me.desktop.quit();
  await me.desktop.launch({ env: await policy({ server: { url: other, lokced: true } }) });
  await expect(banner(me, 'policy file is broken')).toContainText(
    'server has the unknown member “lokced”',
  );
  await expect(me.status('Sync status')).toContainText('1 waiting');
  expect(gateways.reached.size).toBe(0);
  await me.button('Use a new invite…').click();
  await paste(me, token);
  await me.button('Join').click();
  await me.upToDate();
  await expect(me.tag('depth')).toHaveValue('2');
  await expect(banner(me, /Sync has stopped|is available/)).toHaveCount(0);
});

test('an invite link asks before its server hears anything', async ({
  server,
  launchPerson,
  gateways,
}) => {
  const { token } = await server.addUser('me');
  const url = await gateways.front(server.url);
  const link = formatInvite({ url, token });
  const me = await launchPerson({ files: [link] });
  const question = me.page.getByRole('dialog', { name: 'Open this invite?' });
  const openUrl = (link) =>
    me.desktop.app.evaluate(
      ({ app }, link) => app.emit('open-url', { preventDefault() {} }, link),
      link,
    );
  await expect(question).toContainText(url);
  await expect(question).not.toContainText('plain http');
  await me.page.keyboard.press('Enter');
  await expect(question).toBeHidden();

  // It waits for a dialog that is being typed in.
  await menu(me, 'defaultTags');
  await me.page.getByRole('textbox', { name: 'Default tags' }).fill('crew=north');
  await openUrl('cairn://join?server=cut');
  await me.button('Save').click();
  await expect(dialogOf(me).getByRole('alert')).toContainText('not a whole invite');
  // By its name this could be another machine, though Chromium keeps it on loopback.
  await paste(me, formatInvite({ url: url.replace('127.0.0.1', 'notes.localhost'), token }));
  await expect(me.page.getByRole('dialog', { name: 'Connect without encryption?' })).toContainText(
    'plain http',
  );
  await me.button('Cancel').click();

  const { executable, switches, env, release } = await prepareLaunch();
  const run = (args, env) => promisify(execFile)(executable, [DIST, ...switches, ...args], { env });
  const { DISPLAY, WAYLAND_DISPLAY, ...noDisplay } = env;
  const unused = path.join(me.desktop.profile, 'unused');
  const [{ stdout }] = await Promise.all([
    run(['--profile', unused, '--version'], noDisplay),
    run(['--profile', me.desktop.profile, link], env),
  ]).finally(release);
  expect(stdout).toBe(`${manifest.version}\n`);
  expect(await readdir(me.desktop.profile)).not.toContain('unused');

  await expect(question).toContainText(url);
  expect(gateways.direct).toEqual([]);
  const heard = await me.page.evaluateHandle(() => {
    const events = [];
    window.cairn.on('team.link', (event) => events.push(event));
    return events;
  });
  await openUrl(link);
  await expect
    .poll(() => heard.jsonValue())
    .toEqual([{ id: expect.any(Number), url, from: 'link' }]);
  await me.button('Continue').click();
  await me.button('Join').click();
  await me.upToDate();
  await makeNote(me, 'Spring');
  await expect(me.tag('crew')).toHaveValue('north');
  expect((await logsOf(me)) + me.desktop.log).not.toContain(token);
});

test('connections go through the system’s proxy and trust its private authority', async ({
  server,
  launchPerson,
  gateways,
  site,
  policy,
  tempDir,
}) => {
  test.skip(process.platform !== 'linux', 'Other systems take neither from variables.');
  const { token } = await server.addUser('me');
  const root = issue(tempDir, 'root', { extensions: AUTHORITY });
  const by = issue(tempDir, 'middle', { by: root, extensions: AUTHORITY });
  const good = issue(tempDir, 'good', { by });
  const [team, web] = [
    await gateways.front(server.url, good),
    await gateways.front(site.url, good),
  ];
  const env = {
    ...(await policy({
      maps: {
        sources: [{ name: 'Aerial', url: `${web}/{z}/{x}/{y}.png`, shown: true }],
        locked: true,
      },
      updates: { feed: `${web}/feed` },
    })),
    ...trusting(root),
    // With no desktop to ask, Chromium reads these. It spares loopback the proxy unless told not to.
    ...{ XDG_CURRENT_DESKTOP: '', DESKTOP_SESSION: '' },
    ...{ https_proxy: await gateways.proxy(), no_proxy: '<-loopback>' },
  };
  // A lock disarms this flag.
  const me = await launchPerson({ env, args: ['--ignore-certificate-errors'] });
  await expect(banner(me, 'Cairn 99.0.0 is available')).toBeVisible();

  await me.page.getByRole('button', { name: 'Join a team' }).click();
  for (const [order, words] of [
    [{ by: issue(tempDir, 'stranger', { extensions: AUTHORITY }) }, 'does not trust'],
    [{ by, extensions: ['subjectAltName=DNS:other.test'] }, 'for another name'],
    [{ by, days: 0 }, 'out of date'],
  ]) {
    const url = await gateways.front(server.url, issue(tempDir, 'bad', order));
    await paste(me, formatInvite({ url, token }));
    await expect(dialogOf(me).getByRole('alert')).toContainText(words);
  }
  await paste(me, formatInvite({ url: team, token }));
  await me.button('Join').click();
  await me.upToDate();

  // The first look at a source and the tiles in view have a session each.
  const [{ id }] = (await request(me, 'maps.list')).value.maps;
  expect(await me.page.evaluate(async (id) => (await fetch(`/tiles/${id}/3/4/2`)).status, id)).toBe(
    200,
  );
  expect([...gateways.reached].sort()).toEqual([team, web].sort());
  expect([new Set(gateways.tunnels).size, gateways.direct]).toEqual([5, []]);

  // With no page listening, as after a failed start, main saves the diagnostics alone.
  await me.desktop.app.evaluate(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0].webContents.emit('did-navigate'),
  );
  const file = path.join(tempDir, 'diagnostics.json');
  await me.desktop.answerSaveDialog(file);
  await menu(me, 'saveDiagnostics');
  await expect.poll(() => readdir(tempDir)).toContain('diagnostics.json');
  const saved = JSON.parse(await readFile(file, 'utf8'));
  expect([saved.team.proxy, saved.counts]).toEqual([
    `PROXY ${new URL(env.https_proxy).host}`,
    undefined,
  ]);
  expect(saved.log.join()).toContain('session: This computer does not trust');
});
