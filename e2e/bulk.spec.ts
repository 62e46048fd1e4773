import { randomUUID } from 'node:crypto';
import AxeBuilder from '@axe-core/playwright';
import { expect, test } from './support/fixtures';

/** Forty notes in a row from west to east: every other one a gate, and every fourth with a state. */
const survey = () =>
  Array.from({ length: 40 }, (_, n) => ({
    id: randomUUID(),
    status: 'open',
    description: `${n % 2 ? 'Bench' : 'Gate'} number ${n}${n === 0 ? ' #check' : ''}`,
    lat: 460_000_000 + (n % 2) * 100_000,
    lon: 140_000_000 + n * 100_000,
    tags: [
      ['kind', n % 2 ? 'bench' : 'gate'],
      ...(n % 4 === 0 ? [['state', n < 8 ? 'good' : 'poor']] : []),
      ['width', String(40 - n)],
    ],
    opened: { at: Date.UTC(2026, 0, 1) - n * 1000 },
    events: [],
  }));

async function start(server, launchPerson, options = {}) {
  const user = await server.addUser('me');
  await server.seed(user, survey());
  const me = await launchPerson({ invite: user.invite, ...options });
  await expect(me.status('Count')).toContainText('40 notes');
  return me;
}

const preview = (me) => me.page.getByRole('status', { name: 'Preview' });

async function expectFound(me, query, count) {
  await me.search.fill(query);
  await expect(me.status('Count')).toHaveText(new RegExp(`^${count} notes? `));
}

async function expectAccessible({ page }) {
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
  const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  expect(
    serious.flatMap(({ id, nodes }) =>
      nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`),
    ),
  ).toEqual([]);
}

test('a retagging by keyboard is one step, undone after a sync and a restart, sparing others’ work', async ({
  server,
  launchPerson,
}) => {
  const me = await start(server, launchPerson);
  const { keyboard } = me.page;
  await keyboard.press('/');
  await keyboard.type('ki');
  await expect(me.page.getByRole('option', { name: 'kind= 40' })).toBeVisible();
  for (const key of ['ArrowDown', 'Enter', 'g', 'ArrowDown', 'Enter']) await keyboard.press(key);
  await expect(me.search).toHaveValue('kind=gate');
  for (const key of ['Enter', 'ControlOrMeta+A']) await keyboard.press(key);
  await expect(me.panel).toContainText('20 notes selected');
  await expect(
    me.panel.getByRole('list', { name: 'Values of state' }).getByRole('listitem'),
  ).toHaveText(['poor8', 'good2', 'not set10']);
  await expect(me.tag('kind')).toHaveValue('gate');
  await expectAccessible(me);

  const fillIn = async () => {
    await keyboard.press('s');
    await expect(me.page.getByLabel('Key', { exact: true })).toBeFocused();
    await keyboard.type('state');
    await keyboard.press('Tab');
    await keyboard.type('good');
    await expect(preview(me)).toHaveText('Changes 18, leaves 2, overwrites 8');
  };
  await fillIn();
  await expectAccessible(me);
  await keyboard.press('Escape');
  await expect(me.button('Undo')).toBeDisabled();
  await fillIn();
  await keyboard.press('Enter');
  await expect(me.tag('state')).toHaveValue('good');
  await me.upToDate();
  await expectFound(me, 'version:>1', 18);

  const other = await launchPerson({ invite: (await server.addUser('other')).invite });
  await other.open('"number 38"');
  await expect(other.tag('state')).toHaveValue('good');
  await other.setTag('state', 'gone');
  await expectFound(me, 'state=gone', 1);
  await me.desktop.quit();
  await me.desktop.launch();
  await me.button('Undo: Set state=good (18 notes)').click();
  await expect(me.status('Messages')).toContainText(
    'Left what others have since changed on 1 note.',
  );
  await expectFound(other, 'state=poor', 8);
  await expectFound(other, 'state=good OR state=gone', 3);
});

test('every operation runs from the palette, with its preview', async ({
  server,
  launchPerson,
}) => {
  const me = await start(server, launchPerson);
  const { page } = me;
  const dialog = page.getByRole('dialog');
  const command = async (name) => {
    await page.keyboard.press('ControlOrMeta+K');
    await page.getByLabel('Command', { exact: true }).pressSequentially(name);
    await expect(page.getByRole('menuitem').first()).toContainText(name, { ignoreCase: true });
    await page.keyboard.press('Enter');
    await expect(page.getByRole('dialog', { name: 'Command palette' })).toBeHidden();
  };
  const run = async (name, fields, effect) => {
    await command(name);
    for (const [label, text] of Object.entries(fields))
      await dialog.getByLabel(label, { exact: true }).fill(text);
    await expect(preview(me)).toHaveText(effect);
    await page.keyboard.press('ControlOrMeta+Enter');
    await expect(dialog).toBeHidden();
  };

  await me.open('"number 39"');
  await command('copy tags');
  await expect(me.status('Messages')).toHaveText('Copied 2 tags.');
  await me.search.fill('');
  await command('select all');
  await expect(me.panel).toContainText('40 notes selected');
  await run('set where', { Key: 'state', Value: 'unknown' }, 'Changes 30, leaves 10');
  await run('rename', { Key: 'state', 'New key': 'condition' }, 'Changes 40, leaves 0');
  await run('find and', { Find: 'oo', 'Replace with': 'OO' }, 'Changes 10, leaves 30');
  await run('add to a', { Key: 'kind', Item: 'gate' }, 'Changes 20, leaves 20');
  await run('remove from', { Key: 'kind', Item: 'bench' }, 'Changes 20, leaves 20');
  await run('turn #', {}, 'Changes 1, leaves 39');
  await run('paste tags', {}, 'Changes 40, leaves 0, overwrites 40');
  await run(
    'edit tags as',
    { 'Tags, one key=value a line': 'condition=*\nhashtags=*\nkind=bench\nsurvey=2026' },
    'Changes 40, leaves 0',
  );
  await run('remove a tag', { Key: 'kind' }, 'Changes 40, leaves 0');
  await run('comment', { Comment: 'Checked' }, 'Changes 40, leaves 0');
  await run('close', {}, 'Changes 40, leaves 0');
  await run('reopen', {}, 'Changes 40, leaves 0');
  await run('hide', {}, 'Changes 40, leaves 0');
  await expect(me.status('Count')).toContainText('0 notes');

  await me.open('status:hidden hashtags=check');
  await me.button('Restore').click();
  await me.button('As text').click();
  const text = me.panel.getByLabel('Tags as text');
  await expect(text).toHaveValue('condition=gOOd\nhashtags=check\nsurvey=2026');
  await text.fill('condition=good\nnew key = a=b');
  await me.button('As table').click();
  await expect(me.tag('new key')).toHaveValue('a=b');
  await expect(me.tag('survey')).toBeHidden();
  await expect(me.panel.getByText('Checked')).toBeVisible();
});

test('the table, the tag panel, saved searches and the map work on one result', async ({
  server,
  launchPerson,
}) => {
  const me = await start(server, launchPerson, { map: true, colorScheme: 'dark' });
  const { page } = me;
  await expectFound(me, 'width>30', 10);
  await me.search.fill('width>30 status:done');
  await expect(page.getByRole('alert')).toHaveText(
    'Use status:open or status:closed or status:hidden.',
  );
  await expect(page.getByRole('search').locator('mark')).toHaveText('status:done');
  await expect(me.status('Count')).toContainText('10 notes');
  await me.search.fill('width>30');
  await page.keyboard.press('ControlOrMeta+D');
  await page.getByPlaceholder('A name').fill('Wide');
  await page.keyboard.press('Enter');
  await me.button('Clear search').click();

  await page.keyboard.press('ControlOrMeta+T');
  const grid = page.getByRole('grid', { name: 'Notes' });
  const cell = (row, column) => grid.getByRole('row').nth(row).getByRole('gridcell').nth(column);
  await expect(grid.getByRole('columnheader')).toHaveText([
    'Status',
    'Description',
    'kind',
    'width',
    'state',
    'Created',
  ]);
  await grid.getByRole('button', { name: 'width' }).click();
  await expect(cell(2, 3)).toHaveText('2');
  await grid.getByRole('button', { name: 'kind' }).click();
  await expect(cell(1, 1)).toHaveText('Bench number 39');
  await expect(cell(2, 1)).toHaveText('Bench number 37');
  const resizer = grid.getByRole('separator', { name: 'Resize kind' });
  await resizer.press('ArrowRight');
  await expect(resizer).toHaveAttribute('aria-valuenow', '140');

  await cell(1, 3).click();
  await page.keyboard.press('ArrowRight');
  await page.keyboard.type('new');
  await page.keyboard.press('Enter');
  await expect(cell(1, 4)).toHaveText('new');
  await expect(me.description).toHaveValue('Bench number 37');
  await cell(5, 1).click({ modifiers: ['Shift'] });
  await expect(me.panel).toContainText('4 notes selected');

  await me.button('Choose columns').click();
  await page.getByRole('checkbox', { name: 'Version' }).check();
  await page.keyboard.press('Escape');
  await expect(cell(1, 6)).toHaveText('2');

  await me.button('Colour pins by state').click();
  const legend = page.getByRole('region', { name: 'Legend' }).getByRole('listitem');
  await expect(legend).toHaveText(['poor8', 'good2', 'new1', 'Not set29']);
  await me.button('kind=gate, 20 notes').click();
  await expect(me.search).toHaveValue('kind=gate');
  await expect(legend).toHaveText(['poor8', 'good2', 'Not set10']);
  await expectAccessible(me);

  await me.desktop.clickMenu('zoomToAll');
  const box = await page.getByRole('region', { name: 'Map' }).boundingBox();
  await page.keyboard.down('Shift');
  await page.mouse.move(box.x + box.width / 2, box.y + 20);
  await page.mouse.down();
  await page.mouse.move(box.x + box.width - 10, box.y + box.height - 30, { steps: 3 });
  await page.mouse.up();
  await page.keyboard.up('Shift');
  await expect(me.panel).toContainText('10 notes selected');

  await page.keyboard.press('ControlOrMeta+K');
  await page.keyboard.type('wide');
  await expectAccessible(me);
  await page.keyboard.press('Enter');
  await expect(me.search).toHaveValue('width>30');
  await expect(me.status('Count')).toContainText('10 notes');
  await me.desktop.clickMenu('zoomToAll');
  await expectFound(me, 'in:view -width>20', 0);
  await expectFound(me, 'in:view width>30', 10);
});
