import { hashOf } from '../app/formats/photos/identify';
import { formatInvite } from '../app/shared/sync/invite';
import { syncPath } from '../app/shared/sync/protocol';
import { test as base, expect } from './support/fixtures';
import { Link } from './support/link';
import { attachPhoto, makePhoto } from './support/photos';
import { addTemplate } from './support/templates';

/** A team whose link records every request that the desktop makes of it. */
async function openTeam(server) {
  const { token } = await server.addUser('ana');
  const link = new Link(server.url);
  await link.start();
  const heard = [];
  const listen = () =>
    link.treat((call) => {
      heard.push(call.url.pathname, call.method === 'POST' && call.body);
      return call.pass();
    });
  listen();
  const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/json' };
  const post = async (route, body) =>
    (await fetch(server.url + syncPath(route), { method: 'POST', headers, body })).text();
  return {
    link,
    listen,
    invite: formatInvite({ url: link.url, token }),
    heard: () => JSON.stringify(heard),
    notes: () => post('pull', '{"checkpoint":null}'),
    templates: () => post('templates', '{"changes":[]}'),
    hasPhoto: async (photo) =>
      (await fetch(`${server.url}/photos/${hashOf(photo)}`, { headers })).ok,
  };
}

const test = base.extend({
  teams: async ({ server, stage }, use) => {
    const teams = [await openTeam(server), await openTeam(await stage.startServer())];
    await use(teams);
    for (const { link } of teams) await link.stop();
  },
});

async function makeNote(person, text) {
  await person.desktop.clickMenu('newNote');
  await expect(person.description).toHaveValue('');
  await person.description.fill(text);
  await person.description.blur();
  await person.saved();
}

test('work stays with the team it was made in, until a person sends it to another', async ({
  teams: [north, south],
  launchPerson,
}) => {
  const ana = await launchPerson({ invite: north.invite });
  const dialog = () => ana.page.getByRole('dialog');
  const change = (name) => dialog().getByRole('listitem', { name });
  const switchTo = async ({ invite }, answer) => {
    await ana.join(invite, 'Switch');
    await ana.button('Review…').click();
    await ana.button(answer).click();
    await ana.upToDate();
  };
  const photo = makePhoto(5000);

  await ana.upToDate();
  await makeNote(ana, 'NORTH spring');
  await addTemplate(ana, { name: 'NORTH sign', tags: 'kind=sign', fields: [] });
  await expect.poll(north.templates).toContain('NORTH sign');
  await ana.upToDate();
  north.link.treat((call) => call.drop());
  await makeNote(ana, 'NORTH nest');
  await attachPhoto(ana, photo);
  await addTemplate(ana, { name: 'NORTH gate', tags: 'kind=gate', fields: [] });
  await ana.desktop.clickMenu('team');
  await ana.button('Leave team').click();
  await expect(ana.status('Sync status')).toHaveText('Not connected');

  await test.step('Set aside sends the next team nothing, also after a kill', async () => {
    await ana.join(south.invite, 'Switch');
    await ana.button('Review…').click();
    await expect(dialog()).toContainText(
      `1 note, 3 unsent changes and 2 templates from the team at ${north.link.url}`,
    );
    await ana.button('Set aside').click();
    await ana.upToDate();
    await expect(ana.rows).toHaveCount(0);
    await ana.desktop.kill();
    await ana.desktop.launch({ map: false });
    await ana.upToDate();
    await makeNote(ana, 'SOUTH well');
    await addTemplate(ana, { name: 'SOUTH well', tags: 'kind=well', fields: [] });
    await expect.poll(south.templates).toContain('SOUTH well');
    await ana.button('3 set aside').click();
    await expect(dialog()).toContainText(`These belong to the team at ${north.link.url}`);
    await expect(dialog().getByRole('button', { name: /^Retry/ })).toHaveCount(0);
    await ana.button('Close dialog').click();
    await ana.upToDate();
    expect(south.heard()).not.toMatch(new RegExp(`NORTH|${hashOf(photo)}`));
  });

  await test.step('back in the first team its work resumes', async () => {
    north.listen();
    await switchTo(north, 'Set aside');
    expect(await north.notes()).toContain('NORTH nest');
    await expect.poll(() => north.hasPhoto(photo)).toBe(true);
    await expect.poll(north.templates).toContain('NORTH gate');
    await expect(ana.rows).toHaveCount(2);
    expect(north.heard()).not.toContain('SOUTH');
  });

  await test.step('what is set aside can be sent later, knowing what and where', async () => {
    const where = `from the team at ${south.link.url} to the team at ${north.link.url}?`;
    await ana.desktop.clickMenu('waiting');
    await change('That team’s notes').getByRole('button', { name: 'Send here…' }).click();
    await expect(dialog()).toContainText(`Send 1 note, with any photos, ${where}`);
    await ana.button('Send to this team').click();
    await expect(dialog()).toContainText('Nothing is waiting');
    await ana.button('Close dialog').click();
    expect(await north.notes()).toContain('SOUTH well');
    expect(await north.templates()).not.toContain('SOUTH');
    await ana.desktop.clickMenu('templates');
    await ana.button('Send here…').click();
    await expect(dialog()).toContainText(`Send 1 template (SOUTH well) ${where}`);
    await ana.button('Send to this team').click();
    await expect.poll(north.templates).toContain('SOUTH well');
    await ana.button('Close dialog').click();
  });

  await test.step('or all of it at once, on switching', async () => {
    await switchTo(south, 'Send to this team');
    expect(await south.notes()).toContain('NORTH nest');
    await expect.poll(() => south.hasPhoto(photo)).toBe(true);
    await expect.poll(south.templates).toContain('NORTH gate');
    expect(await south.templates()).not.toContain('(copy)');
  });
});
