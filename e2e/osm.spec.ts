import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import AxeBuilder from '@axe-core/playwright';
import { expect, test as base } from './support/fixtures';
import { Mapper } from './support/mapper';
import { OsmSite } from './support/osm/site';

const test = base.extend({
  site: async ({}, use) => {
    const site = await OsmSite.start({ maxLimit: 4, keepAlive: true });
    await use(site);
    await site.stop();
  },
  launchMapper: ({ launchPerson, site }, use) =>
    use(async (options, clientId = site.clientId) => {
      const mapper = new Mapper((await launchPerson(options)).desktop);
      await mapper.useSite(site.url, clientId);
      return mapper;
    }),
});

const BOX = '14, 46, 15, 47';

const addNotes = (site, ...texts) =>
  texts.map((text, n) =>
    site.addNote({ lat: 46.1 + n / 100, lon: 14.5, text, createdAt: Date.UTC(2026, 0, 1 + n) }),
  );

const publicThread = ({ comments }) =>
  comments.slice(1).map(({ action, user, text }) => `${user?.name} ${action}: ${text}`);

const writesTo = (site) =>
  site.requests.filter(({ method, route }) => method === 'POST' && route.startsWith('/notes'));

async function expectAccessible({ page }) {
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().include('.modal').analyze();
  expect(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual(
    [],
  );
}

test('notes are downloaded, triaged, refreshed and answered, each once whatever the site does', async ({
  site,
  launchMapper,
  tempDir,
}) => {
  const [, otto] = [site.addUser('Mira'), site.addUser('Otto', { moderator: true })];
  const [bench, gate, shop, spam] = addNotes(site, 'Bench', 'Gate', 'Shop', 'Spam', 'Well', 'Tree');
  const me = await launchMapper();
  const { page, dialog } = me;

  await page.getByRole('button', { name: 'Get OSM notes' }).click();
  await expect(dialog).toContainText('daily dump');
  await me.button('Choose on the map').click();
  await me.button('Use this area').click();
  site.faults.answer('GET /notes/search', 429, { retryAfter: 1 });
  await me.fillDownload(BOX, 'Town');
  await expect(me.activity('Download')).toContainText('6 new notes');
  await expectAccessible(me);
  await me.closeDialog();
  await expect(page.getByRole('note', { name: 'Credit for the notes' })).toContainText('ODbL');

  await me.open('Bench');
  await me.panel.getByRole('link', { name: `OSM note ${bench.id}` }).click();
  expect(await me.nextInBrowser()).toBe(`${site.url}/note/${bench.id}`);
  await me.setTag('survey', 'done');
  await me.setTag('crew', 'north');
  await me.say('Team only: bring a ladder');
  await me.say('It is gone', 'Close with comment');
  for (const name of ['Gate', 'Shop', 'Spam']) {
    await me.open(name);
    await me.say(`${name} seen`);
  }
  await me.newNote('46.5, 14.6', 'New stile');

  site.comment(bench.id, otto, 'Any news?');
  site.hide(bench.id, otto);
  site.reopen(bench.id, otto);
  await me.desktop.clickMenu('osmRefresh');
  await expect(me.status('Messages')).toContainText('0 new notes, 1 updated');
  await me.expectFound('is:unpublished', 5);
  await me.expectFound('is:osm survey=done status:closed "any news"', 1);

  await me.signIn();
  await me.desktop.clickMenu('osmReview');
  await expect(me.activity('Notes to review')).toHaveText('5 notes');
  await me.item('Bench', 'Comment').getByRole('button', { name: 'Keep private' }).click();
  const close = me.item('Bench', 'Close');
  await close.getByRole('button', { name: 'Text and tags' }).click();
  await close.getByLabel('Words for the public').fill('x'.repeat(1990));
  await close.getByLabel('survey=done').check();
  await expect(close).toContainText('21 over the site’s limit');
  await close.getByLabel('Words for the public').fill('The bench is gone');
  const closing = 'The bench is gone\n\nTags (via Cairn):\nsurvey=done';
  expect(await close.getByLabel('Public text').textContent()).toBe(closing);
  await me.button('Tick this page').click();
  expect(writesTo(site)).toEqual([]);

  site.faults.loseReply('POST /notes');
  site.faults.answer('POST /notes/ID/close', 503);
  site.faults.before(
    ({ method, noteId }) => method === 'POST' && noteId === shop.id,
    () => site.close(shop.id, otto),
  );
  site.hide(spam.id, otto);
  await me.button('Publish 5 items').click();
  await expect(me.activity('Publishing')).toContainText('Published 3 items. 2 items are still');
  await expect(me.item('Spam', 'Comment')).toContainText('A moderator has hidden');
  await expectAccessible(me);
  await me.item('Shop', 'Comment').getByRole('button', { name: 'Reopen and comment' }).click();
  await me.item('Spam', 'Comment').getByRole('button', { name: 'Post as a new note' }).click();
  await me.button('Tick this page').click();
  await me.button('Publish 2 items').click();
  await expect(dialog).toContainText('Nothing to publish');
  await me.closeDialog();

  expect([bench, gate, shop].map(publicThread)).toEqual([
    ['Otto commented: Any news?', 'Otto hidden: ', 'Otto reopened: ', `Mira closed: ${closing}`],
    ['Mira commented: Gate seen'],
    ['Otto closed: ', 'Mira reopened: Shop seen'],
  ]);
  const added = site.notes.slice(6);
  expect(added.map(({ comments: [{ text, user }] }) => `${user?.name}: ${text}`)).toEqual([
    'Mira: New stile',
    'Mira: Spam seen',
  ]);
  expect(writesTo(site).filter(({ reusedConnection }) => reusedConnection)).toEqual([]);
  expect(new Set(writesTo(site).map(({ headers }) => headers['user-agent'].split('/')[0]))).toEqual(
    new Set(['Cairn']),
  );
  expect([site.faults.pending, site.highestConcurrency]).toEqual([0, 1]);

  // Only the answer that went as a note of its own is new. By file, too, the stile is ours.
  await me.desktop.clickMenu('osmRefresh');
  await expect(me.status('Messages')).toContainText('1 new note, 0 updated');
  const file = path.join(tempDir, 'dump.osn');
  writeFileSync(
    file,
    `<osm-notes><note id="${added[0].id}" lat="46.5" lon="14.6" created_at="2026-01-01T00:00:00Z">
    <comment action="opened">New stile</comment>
    <comment action="commented" timestamp="2030-01-01T00:00:00Z" user="Otto">Mapped it</comment></note></osm-notes>`,
  );
  await me.import(file);
  await me.expectFound('is:osm stile "mapped it" created_by=*', 1);
  await me.expectFound('is:unpublished', 0);
  await me.expectFound('status:open', 7);

  await me.desktop.clickMenu('osmAccount');
  await expectAccessible(me);
  await me.button('Sign out everywhere').click();
  await expect.poll(() => site.tokens).toEqual([]);
});

test('a lone mapper is led through registering Cairn, and through getting it wrong', async ({
  site,
  launchMapper,
}) => {
  site.addUser('Mira');
  const me = await launchMapper({}, '');
  const { dialog } = me;
  await me.desktop.clickMenu('osmAccount');
  const steps = dialog.getByRole('region', { name: 'Registering Cairn' });
  await expect(steps).toContainText(/Untick Confidential.*Read user preferences and Modify notes/);
  await expectAccessible(me);
  await steps.getByRole('link', { name: 'Register an application' }).click();
  expect(await me.nextInBrowser()).toBe(`${site.url}/oauth2/applications/new`);
  await me.button('Copy the redirect address').click();
  await expect(me.button('Copied')).toBeVisible();
  const redirectUri = await me.desktop.app.evaluate(({ clipboard }) => clipboard.readText());
  Object.assign(site.application, { redirectUri, confidential: true, scopes: ['write_notes'] });
  await dialog.getByLabel('Client id').fill(site.clientId);

  const signIn = async () => {
    await me.button('Sign in with the browser').click();
    return fetch(await me.nextInBrowser());
  };
  const page = await signIn();
  expect([page.redirected, await page.text()]).toEqual([
    false,
    expect.stringContaining('scope is invalid'),
  ]);
  await expect(dialog).toContainText(
    '“scope is invalid”Tick Read user preferences and Modify notes',
  );
  await expectAccessible(me);
  await me.button('Stop waiting').click();
  await dialog.getByRole('link', { name: 'the application' }).click();
  expect(await me.nextInBrowser()).toBe(`${site.url}/oauth2/applications`);

  site.application.scopes = ['write_notes', 'read_prefs'];
  await signIn();
  await expect(dialog.getByRole('alert')).toContainText('untick “Confidential application?”');
  site.application.confidential = false;
  await signIn();
  await expect(me.activity('Sign-in')).toContainText('as Mira');

  await me.button('Sign out').click();
  await expect(me.activity('Sign-in')).toContainText('not signed in');
  expect(site.tokens).toHaveLength(1);
});

test('a team publishes once, through a kill, a teammate’s early download and JOSM', async ({
  site,
  server,
  launchMapper,
  tempDir,
}) => {
  const mira = site.addUser('Mira');
  const [bench] = addNotes(site, 'Bench');
  const ana = await launchMapper({ invite: (await server.addUser('ana')).invite });
  const ben = await launchMapper({ invite: (await server.addUser('ben')).invite }, '');
  await ana.newNote('46.5, 14.6', 'New stile');
  await ana.signIn();
  await ana.upToDate();

  const hold = site.faults.hold('POST /notes', { afterSaving: true });
  await ana.desktop.clickMenu('osmReview');
  await ana.button('Tick this page').click();
  await ana.button('Publish 1 item').click();
  await hold.arrived;
  await ana.desktop.kill();
  hold.release();

  // Nothing tells Ben yet that the public stile is the team's.
  await ben.desktop.clickMenu('osmDownload');
  await ben.fillDownload(BOX, 'Town');
  await expect(ben.activity('Download')).toContainText('2 new notes');
  await ben.closeDialog();
  await ben.open('is:osm stile');
  await ben.setTag('checked', 'ben');

  await ana.desktop.launch();
  await ana.button('1 unconfirmed').click();
  await ana.button('Tick this page').click();
  await ana.button('Publish 1 item').click();
  await expect(ana.activity('Publishing')).toContainText('Published 1 item.');
  expect(writesTo(site)).toHaveLength(1);
  await ana.closeDialog();
  for (const person of [ben, ana]) {
    await person.expectFound('is:osm checked=ben created_by=*', 1);
    await person.expectFound('stile OR is:unpublished OR is:conflict', 1);
  }

  // Ben has no client id, so his work goes by JOSM.
  await ben.open('Bench');
  await ben.say('Still there');
  await ben.newNote('46.7, 14.7', 'New ford');
  await ben.desktop.clickMenu('osmReview');
  await ben.button('Tick this page').click();
  const file = path.join(tempDir, 'upload.osn');
  await ben.desktop.answerSaveDialog(file);
  await ben.button('Export for JOSM…').click();
  await expect(ben.activity('Publishing')).toContainText('Exported 2 items');
  await ben.closeDialog();
  expect(readFileSync(file, 'utf8').match(/is_new="true"/g)).toHaveLength(2);
  await ana.expectFound('(ford OR "still there") -is:unpublished', 2);

  site.comment(bench.id, mira, 'Still there');
  site.addNote({ lat: 46.7, lon: 14.7, text: 'New ford', user: mira });
  await ben.desktop.clickMenu('osmRefresh');
  await ana.expectFound('ford is:osm created_by=*', 1);
  await ana.expectFound('ford', 1);
  await ana.open('Bench');
  await expect(ana.panel.getByRole('link', { name: 'Published' })).toBeVisible();
  await expect(ana.panel.getByText('Still there')).toHaveCount(1);
});
