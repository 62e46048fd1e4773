import { writeFile } from 'node:fs/promises';
import path from 'node:path';
import Sqlite from 'better-sqlite3';
import { DATABASE_FILE } from '../app/server/database/sqlite';
import { formatInvite } from '../app/shared/sync/invite';
import { decodePage } from '../app/shared/sync/page';
import { PROTOCOL, syncPath } from '../app/shared/sync/protocol';
import { test as base, expect, fixture } from './support/fixtures';
import { Link } from './support/link';
import { addTemplate } from './support/templates';

const test = base.extend({
  link: async ({ server }, use) => {
    const link = new Link(server.url);
    await link.start();
    await use(link);
    await link.stop();
  },
  /** With an invite that leads through the link, and a look at the server that does not. */
  user: async ({ server, link }, use) => {
    const { token } = await server.addUser('ana');
    const notesOnServer = async () => {
      const response = await fetch(server.url + syncPath('pull'), {
        method: 'POST',
        headers: { authorization: `Bearer ${token}`, 'content-type': 'application/json' },
        body: JSON.stringify({ checkpoint: null }),
      });
      return decodePage(await response.text()).notes;
    };
    await use({ invite: formatInvite({ url: link.url, token }), notesOnServer });
  },
});

async function writeNotes(folder, count, time) {
  const notes = Array.from(
    { length: count },
    (_, n) => `<note id="${n + 1}" lat="46.${1000 + n}" lon="14.5" created_at="${time}">
      <comment action="opened" timestamp="${time}">Marker ${n + 1}</comment></note>`,
  );
  const file = path.join(folder, 'markers.osn');
  await writeFile(file, `<osm-notes>${notes.join('\n')}</osm-notes>`);
  return file;
}

/** Opens the status's details, and skips each backoff until they say these words. */
async function expectDetails(person, ...words) {
  await person.status('Sync status').getByRole('button').click();
  const details = person.page.getByRole('dialog', { name: 'Sync details' });
  await expect(async () => {
    await person.button('Sync now').click();
    for (const each of words) await expect(details).toContainText(each, { timeout: 500 });
  }).toPass({ timeout: 30_000, intervals: [0] });
  await person.page.keyboard.press('Escape');
  await expect(details).toBeHidden();
}

async function comment(person, text) {
  await person.panel.getByLabel('New comment').fill(text);
  await person.button('Comment').click();
  await person.saved();
}

test('a bad network or server is named plainly, and every edit lands once', async ({
  server,
  link,
  user: { invite, notesOnServer },
  launchPerson,
}) => {
  const env = { CAIRN_NETWORK_TIMEOUT: '2' };
  const ana = await launchPerson({ invite, env, files: [fixture('village.osn')] });
  await ana.acceptImport();
  await ana.upToDate();
  await ana.open('gate footpath');
  const commentsOnServer = async () =>
    (await notesOnServer())
      .find((note) => note.description.startsWith('Gate'))
      .comments.map(({ text }) => text);

  await test.step('the server commits and the reply is lost', async () => {
    link.treat((call) => call.dropReply());
    await comment(ana, 'Reply lost');
    await expectDetails(ana, 'Offline · 1 waiting', 'The connection broke off.');
    await expect.poll(() => link.callsTo('push').length).toBeGreaterThan(1);
    expect(await commentsOnServer()).toEqual(['Reply lost']);
    link.mend();
    await expectDetails(ana, 'Up to date');
  });

  const newer = { code: 'unsupported-protocol', message: '', protocols: [PROTOCOL + 1] };
  const faults = [
    [
      'A captive portal',
      (call) => call.answer(200, 'text/html', '<html><h1>Guest Wi-Fi</h1></html>'),
      ['Offline · 1 waiting', 'sign in through a browser'],
    ],
    ['A reply cut short', (call) => call.cutShort(), ['Offline · 1 waiting', 'broke off']],
    ['A connection that hangs', () => undefined, ['Offline · 1 waiting', 'did not answer for']],
    [
      'A proxy that asks for a pause',
      (call) => call.answer(429, 'text/html', '<h1>Slow down</h1>', { 'retry-after': '1' }),
      ['Sync failed · 1 waiting', 'limits requests', 'asked to wait 1 s'],
    ],
    [
      'An older server',
      (call) => call.pass(`/sync/v${PROTOCOL + 1}/${call.route}`),
      ['Sync failed · 1 waiting', 'older sync protocol', 'Ask your admin to update it'],
    ],
    [
      'A newer server',
      (call) => call.answer(426, 'application/json', JSON.stringify({ error: newer })),
      ['Sync failed · 1 waiting', 'newer sync protocol', 'Update Cairn on this computer'],
    ],
  ];
  for (const [name, treatment, words] of faults)
    await test.step(name, async () => {
      link.treat(treatment);
      await comment(ana, name);
      await expectDetails(ana, ...words);
      link.mend();
      await expectDetails(ana, 'Up to date');
    });
  const landed = ['Reply lost', ...faults.map(([name]) => name)];
  expect(await commentsOnServer()).toEqual(landed);

  await test.step('templates are turned down, with a pause', async () => {
    const busy = JSON.stringify({ error: { code: 'rate-limited', message: 'Too many.' } });
    const sendsTemplate = (call) => call.route === 'templates' && call.body.changes.length > 0;
    link.treat((call) =>
      sendsTemplate(call)
        ? call.answer(429, 'application/json', busy, { 'retry-after': '600' })
        : call.pass(),
    );
    await addTemplate(ana, { name: 'Sign', tags: 'kind=sign', fields: [] });
    await expectDetails(ana, 'Partly synced', 'your edits of templates', 'wait 10 minutes');
    await addTemplate(ana, { name: 'Gate', tags: 'kind=gate', fields: [] });
    expect(link.callsTo('templates').filter(sendsTemplate)).toHaveLength(1);
  });

  await test.step('a revoked token', async () => {
    const database = new Sqlite(path.join(server.dataDir, DATABASE_FILE));
    database.exec('delete from tokens');
    database.close();
    await comment(ana, 'Revoked');
    await expectDetails(ana, 'Sync failed · 1 waiting', 'revoked', 'Ask your admin for a new one');
    await expect(ana.panel.getByRole('listitem')).toContainText([...landed, 'Revoked']);
  });
});

test('a large import survives a kill while it is saved, pushed and pulled', async ({
  link,
  user: { invite, notesOnServer },
  launchPerson,
  tempDir,
}) => {
  const file = await writeNotes(tempDir, 4100, '2026-03-04T09:15:00Z');
  const all = '4,100 notes · 0 comments';
  const ana = await launchPerson();

  /** Freezes the page inside the transaction that stores a matching document, and kills it there. */
  async function importUntil(pattern) {
    await expect(ana.page.getByRole('heading', { name: 'Welcome to Cairn' })).toBeVisible();
    await ana.page.evaluate((pattern) => {
      const { put } = IDBObjectStore.prototype;
      IDBObjectStore.prototype.put = function (value, ...rest) {
        if (!pattern.test(`${value.id} ${value.data?.json}`)) return put.call(this, value, ...rest);
        console.log('frozen');
        for (;;);
      };
    }, pattern);
    const frozen = ana.page.waitForEvent('console', (message) => message.text() === 'frozen');
    await ana.desktop.answerOpenDialog(file);
    await ana.button('Import…').click();
    const importing = ana
      .button('Import')
      .click()
      .catch(() => undefined);
    await frozen;
    await ana.desktop.kill();
    await importing;
    await ana.desktop.launch();
  }

  await test.step('saving is all or nothing', async () => {
    // The second of three parts is stored while the dialog is open, so nothing is imported.
    await importUntil(/^[\w-]+\/1 /);
    // The header comes last, when the journal has it all.
    await importUntil(/"label":"Import /);
    await expect(ana.status('Count')).toHaveText(all);
    await ana.saved();
  });

  await test.step('a push resumes with the missing parts', async () => {
    const held = link.hold('part', 1);
    await ana.join(invite);
    expect((await held).headers['content-encoding']).toBe('gzip');
    await expect(ana.status('Sync status')).toHaveText('Syncing · 33%');
    await ana.desktop.kill();
    expect(await notesOnServer()).toEqual([]);
    link.mend();
    await ana.desktop.launch();
    await ana.upToDate();
    expect(link.callsTo('part').map((call) => call.body.index)).toEqual([1, 2]);
    await expect(ana.status('Count')).toHaveText(all);
    await ana.desktop.kill();
  });

  await test.step('a pull resumes from its checkpoint', async () => {
    const held = link.hold('pull', 1);
    const other = await launchPerson({ invite });
    const { checkpoint } = (await held).body;
    await expect(other.status('Sync status')).toHaveText('Syncing · 48%');
    await expectDetails(other, 'Received 2,000 of 4,100 notes.');
    expect(link.callsTo('pull')[0].reply.headers['content-encoding']).toBe('gzip');
    await other.desktop.kill();
    link.mend();
    await other.desktop.launch();
    await other.upToDate();
    expect(link.callsTo('pull')[0].body.checkpoint).toEqual(checkpoint);
    await expect(other.status('Count')).toHaveText(all);
  });
});

test('wrong dates, a clock set back and unwritable characters stop nothing', async ({
  link,
  user: { invite, notesOnServer },
  launchPerson,
  tempDir,
}) => {
  const future = '2050-06-15T12:00:00Z';
  const ana = await launchPerson({ invite, files: [await writeNotes(tempDir, 1, future)] });
  await ana.acceptImport();
  await ana.open('Marker');
  await expect(ana.rows).toContainText('2050');

  // This run's clock is a year ahead, so the next one's is set back.
  await ana.page.evaluate(() => {
    const { now } = Date;
    Date.now = () => now() + 365 * 24 * 3600 * 1000;
  });
  await ana.setTag('sent', 'ahead');
  await ana.upToDate();
  link.treat((call) => call.answer(503, 'text/plain', 'Down'));
  await comment(ana, 'Unsent, a year ahead');
  await ana.desktop.kill();
  link.mend();
  await ana.desktop.launch();
  await ana.upToDate();

  await ana.open('Marker');
  await ana.setTag('later', 'behind');
  await ana.panel.getByLabel('New comment').focus();
  // Made in the page, since the debugging protocol would mend the surrogate on its way there.
  await ana.page.evaluate(() =>
    document.execCommand('insertText', false, `a\0b${String.fromCharCode(0xd800)}c`),
  );
  await ana.button('Comment').click();
  await expect(ana.panel.getByRole('listitem')).toHaveCount(2);
  await ana.upToDate();

  const [note] = await notesOnServer();
  expect(Object.fromEntries(note.tags)).toMatchObject({ sent: 'ahead', later: 'behind' });
  expect(note.comments.map(({ text }) => text)).toEqual([
    'Unsent, a year ahead',
    'a\uFFFDb\uFFFDc',
  ]);
  expect(note.history[0].origin.at).toBe(Date.parse(future));
  const [ahead, behind] = note.comments.map(({ stamp }) => stamp.madeAt);
  expect(behind).toBeLessThan(ahead);
});
