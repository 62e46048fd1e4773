import { cp, readFile, rm } from 'node:fs/promises';
import path from 'node:path';
import { expect, fixture, test } from './support/fixtures';

async function twoPeople(server, launchPerson) {
  const a = await launchPerson({
    files: [fixture('village.osn')],
    invite: (await server.addUser('a')).invite,
  });
  await a.acceptImport();
  await a.upToDate();
  const b = await launchPerson({ invite: (await server.addUser('b')).invite });
  await expect(b.rows).toHaveCount(3);
  return [a, b];
}

/** Each edits offline; then the first syncs, and after that the second. */
async function editApart(server, first, second, edit) {
  await server.stop();
  await edit();
  await second.saved();
  await second.desktop.quit();
  await server.start();
  await first.desktop.clickMenu('syncNow');
  await first.upToDate();
  await second.desktop.launch();
}

test('conflicts in every field reach both people, and are settled singly or together', async ({
  server,
  launchPerson,
}) => {
  const [a, b] = await twoPeople(server, launchPerson);
  await editApart(server, a, b, async () => {
    for (const [person, name, position] of [
      [a, 'east', '46.1, 14.1'],
      [b, 'west', '46.2, 14.2'],
    ]) {
      await person.open('bench');
      await person.description.fill(`Bench by the ${name} river is gone`);
      await person.panel.getByLabel('Position').fill(position);
      await person.setTag('side', name);
      await person.open('gate');
      await person.setTag('side', name);
    }
    await a.button('Remove tag barrier').click();
    await b.setTag('barrier', 'stile');
    await a.open('zaba');
    await a.button('Hide').click();
    await b.open('zaba');
    await b.setTag('cuisine', 'coffee');
  });

  await expect(b.button('6 conflicts')).toBeVisible();
  await a.button('6 conflicts').click();
  const dialog = a.page.getByRole('dialog');
  const choose = async (title) => {
    await dialog.getByRole('option', { name: title }).first().click();
    return dialog.getByRole('region', { name: title });
  };

  const text = await choose('Conflict in description');
  await expect(text).toContainText('Both began from: Bench by the river is gone');
  await expect(text.getByRole('insertion')).toHaveText(['east', 'west']);
  await expect(text.getByRole('group', { name: 'Set aside' })).toContainText(/b, .*\d/);
  await text.getByLabel('Another value').fill('Both benches are gone');
  await dialog.getByRole('button', { name: 'Set', exact: true }).click();

  await expect(await choose('Conflict in position')).toContainText('46.2, 14.2');
  await dialog.getByRole('button', { name: 'Keep', exact: true }).click();
  await expect(
    (await choose('Conflict in tag barrier')).getByRole('group', { name: 'Now' }),
  ).toContainText('removed');
  await dialog.getByRole('button', { name: 'Use', exact: true }).click();
  await choose('Edited while it was being hidden');
  await dialog.getByRole('button', { name: 'Restore' }).click();
  await choose('Conflict in tag side');
  await dialog.getByLabel('Settle all 2').check();
  await dialog.getByRole('button', { name: 'Use', exact: true }).click();
  await expect(dialog).toContainText('No open conflicts');

  await expect(b.page.getByRole('button', { name: /conflicts?$/ })).toBeHidden();
  await expect(b.status('Note status')).toHaveText('Closed');
  await expect(b.tag('cuisine')).toHaveValue('coffee');
  await b.open('gate');
  await expect(b.tag('barrier')).toHaveValue('stile');
  await expect(b.tag('side')).toHaveValue('west');
  await b.open('bench');
  await expect(b.description).toHaveValue('Both benches are gone');
  await expect(b.panel.getByLabel('Position')).toHaveValue('46.1, 14.1');
  await expect(b.tag('side')).toHaveValue('west');

  await server.stop();
  await b.page.keyboard.press('h');
  const versions = b.panel.getByRole('list', { name: 'Versions' }).getByRole('listitem');
  await expect(versions).toHaveCount(6);
  const second = versions.nth(4);
  await expect(second).toContainText(/Version 2a.*Made .* with Cairn .*Arrived /);
  await expect(second.getByRole('insertion')).toHaveText('east');
  await expect(b.panel).toContainText('b had given position as “46.2, 14.2”');
  await b.button('Restore version 1').click();
  await expect(versions.first()).toContainText(/Version 7.*Not on a server yet/);
  await b.page.keyboard.press('e');
  await expect(b.description).toHaveValue('Bench by the river is gone');
  await expect(b.description).toBeFocused();
});

test('a waiting change is discarded; a refused one is exported and retried while the rest go on', async ({
  server,
  launchPerson,
  tempDir,
}) => {
  const me = await launchPerson({ files: [fixture('village.osn')] });
  await me.acceptImport();
  await me.open('gate');
  await me.setTag('mistake', 'yes');
  await me.desktop.clickMenu('waiting');
  const change = (name) => me.page.getByRole('listitem', { name });
  await change('Set mistake=yes').getByRole('button', { name: 'Discard…' }).click();
  await me.button('Discard for good').click();
  await expect(change('Set mistake=yes')).toBeHidden();
  await me.button('Close dialog').click();
  await expect(me.tag('mistake')).toBeHidden();

  // Someone else brings the same notes to the team first, so they are not mine to hide.
  await me.button('Hide').click();
  await me.open('bench');
  await me.setTag('after', 'yes');
  const owner = await launchPerson({
    files: [fixture('village.osn')],
    invite: (await server.addUser('owner')).invite,
  });
  await owner.acceptImport();
  await owner.upToDate();
  await me.join((await server.addUser('me')).invite);
  await owner.open('bench');
  await expect(owner.tag('after')).toHaveValue('yes');
  await me.upToDate('Partly synced');

  await me.button('1 refused').click();
  await expect(change('Hide note')).toContainText(
    'Only owner, who added the note, or a moderator can hide it.',
  );
  const file = path.join(tempDir, 'refused.geojson');
  await me.desktop.answerSaveDialog(file);
  await change('Hide note').getByRole('button', { name: 'Export…' }).click();
  await expect(me.status('Messages')).toContainText('Exported 1 note');
  expect(JSON.parse(await readFile(file, 'utf8')).features[0].properties).toMatchObject({
    status: 'hidden',
    barrier: 'gate',
  });

  await me.button('Close dialog').click();
  await me.join((await server.addUser('lead', 'moderator')).invite);
  await me.button('1 refused').click();
  await me.button('Retry').click();
  await expect(me.page.getByRole('dialog')).toContainText('Nothing is waiting');
  await owner.search.fill('');
  await expect(owner.rows).toHaveCount(2);
});

test('a restored server, and then another server, get back what they lack', async ({
  stage,
  server,
  launchPerson,
  tempDir,
}) => {
  const [a, b] = await twoPeople(server, launchPerson);
  await b.desktop.quit();
  await server.stop();
  await cp(server.dataDir, tempDir, { recursive: true });
  await server.start();
  await a.open('gate');
  await a.setTag('locked', 'yes');
  await a.desktop.clickMenu('syncNow');
  await a.upToDate();

  await server.stop();
  await rm(server.dataDir, { recursive: true });
  await cp(tempDir, server.dataDir, { recursive: true });
  await server.start();
  await a.desktop.clickMenu('syncNow');
  await expect(a.page.getByRole('alert')).toContainText('restored from an older backup');
  await expect(a.tag('locked')).toHaveValue('yes');
  await a.button('Review…').click();
  await expect(a.page.getByRole('dialog')).toContainText('later edits or comments on 1 note');
  await a.button('Send back').click();
  await a.upToDate();
  await b.desktop.launch();
  await b.open('gate');
  await expect(b.tag('locked')).toHaveValue('yes');

  const other = await stage.startServer();
  await b.join((await other.addUser('b')).invite, 'Switch');
  await b.button('Review…').click();
  await expect(b.page.getByRole('dialog')).toContainText('3 notes');
  await b.button('Set aside').click();
  await b.upToDate();
  await b.desktop.clickMenu('waiting');
  await b.button('Send here…').click();
  await b.button('Send to this team').click();
  await expect(b.page.getByRole('dialog')).toContainText('Nothing is waiting');
  await b.button('Close dialog').click();
  await b.upToDate();
  await b.search.fill('');
  await expect(b.status('Count')).toHaveText('3 notes · 2 comments');
});
