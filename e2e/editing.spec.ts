import manifest from '../package.json' with { type: 'json' };
import { expect, fixture, test } from './support/fixtures';

const village = { files: [fixture('village.osn')] };

test('a note is made and edited in every way, and each step is undone and redone', async ({
  launchPerson,
}) => {
  const me = await launchPerson();
  const { page, panel } = me;
  const { keyboard } = page;
  await page.getByRole('button', { name: 'Make a new note' }).click();
  await me.button('Type coordinates').click();
  await page.getByLabel('Latitude and longitude').fill('95, 14');
  await keyboard.press('Enter');
  await expect(page.getByRole('alert')).toContainText('Latitude runs from');
  await page.getByLabel('Latitude and longitude').fill('46°03′N 14°30′E');
  await keyboard.press('Enter');
  await expect(me.description).toBeFocused();
  await expect(me.tag('created_by')).toHaveValue(`Cairn ${manifest.version}`);

  const fill = async (field, text, key = 'Enter') => {
    await field.fill(text);
    await keyboard.press(key);
  };
  const comment = panel.getByLabel('New comment');
  const steps = [
    () => fill(me.description, 'Broken sign', 'ControlOrMeta+Enter'),
    () => fill(panel.getByLabel('Position'), '-33.45, -70.66'),
    () => fill(panel.getByLabel('New tag key'), '__proto__=odd'),
    () => fill(me.tag('__proto__'), 'plain'),
    () => fill(panel.getByLabel('Key __proto__'), 'name:zh'),
    () => me.button('Remove tag created_by').click(),
    () => fill(comment, 'Seen today', 'ControlOrMeta+Enter'),
    () => comment.fill('Mended').then(() => me.button('Close with comment').click()),
    () => me.button('Reopen note').click(),
    () => me.button('Hide').click(),
    () => me.button('Restore').click(),
  ];
  // Status events stay in the thread, since an undo is one more version; the rest must go back.
  const state = async () => [
    await me.status('Note status').textContent(),
    await panel
      .getByRole('textbox')
      .or(panel.getByRole('combobox'))
      .evaluateAll((all) =>
        all
          .map((field) => field.value)
          .filter(Boolean)
          .sort(),
      ),
    await panel.getByText(/Seen today|Mended/).count(),
  ];
  const states = [await state()];
  for (const step of steps) {
    await step();
    await expect.poll(state).not.toEqual(states.at(-1));
    await me.saved();
    states.push(await state());
  }
  expect(states.at(-1)).toEqual(['Open', ['-33.45, -70.66', 'Broken sign', 'name:zh', 'plain'], 2]);
  await expect(panel).toContainText('Version 11');

  for (const earlier of states.slice(0, -1).reverse()) {
    await keyboard.press('ControlOrMeta+Z');
    await expect.poll(state).toEqual(earlier);
  }
  await keyboard.press('ControlOrMeta+Z');
  await expect(me.status('Note status')).toHaveText('Hidden');

  await me.desktop.quit();
  await me.desktop.launch();
  await expect(me.status('Note status')).toHaveText('Hidden');
  for (let redone = 0; redone < states.length; redone++) await me.desktop.clickMenu('redo');
  await expect(me.tag('name:zh')).toHaveValue('plain');
  await expect(me.panel.getByText('Mended')).toBeVisible();
});

test('the panel shows description, then tags, then comments, and text stays text', async ({
  launchPerson,
}) => {
  const me = await launchPerson(village);
  await me.acceptImport();
  await me.open('cafe zaba');
  await expect(me.description).toHaveValue('Café <b>Žaba</b> has new hours');
  await expect(me.rows).toContainText('<b>Žaba</b>');
  const parts = [
    me.status('Note status'),
    me.description,
    me.panel.getByRole('table', { name: 'Tags' }),
    me.panel.getByText('Seven to three'),
  ];
  const tops = await Promise.all(parts.map(async (part) => (await part.boundingBox()).y));
  expect(tops).toEqual(tops.toSorted((a, b) => a - b));
  await expect(me.panel).toContainText('Version 2');

  // Undo in a field that was just emptied brings its text back, and leaves the import alone.
  const comment = me.panel.getByLabel('New comment');
  await comment.pressSequentially('Oops');
  for (const key of ['ControlOrMeta+A', 'Delete', 'ControlOrMeta+Z']) await comment.press(key);
  await expect(comment).toHaveValue('Oops');
  await expect(me.status('Note status')).toHaveText('Closed');
});

test('a comment and a close carry tags of their own, as the API shows', async ({
  server,
  launchPerson,
}) => {
  const { invite, token } = await server.addUser('ana');
  const headers = { authorization: `Bearer ${token}` };
  const api = `${server.url}/api/0.6/notes`;
  await fetch(`${api}?lat=46&lon=14&text=Bench`, { method: 'POST', headers });
  const me = await launchPerson({ invite });
  await me.open('Bench');
  const tags = me.panel.getByLabel('Tags of this comment');
  await me.panel.getByLabel('New comment').fill('Still gone');
  await me.button('Add tags').click();
  await expect(tags).toBeFocused();
  await tags.fill('checked=on foot\nby');
  await tags.press('ControlOrMeta+Enter');
  await expect(me.page.getByText('Mend the comment’s tags first')).toBeVisible();
  await tags.blur();
  await expect(me.panel.getByRole('alert')).toHaveText('Line 2 is not key=value.');
  await expect(me.panel.getByLabel('New comment')).toHaveValue('Still gone');

  await tags.fill('checked=on foot\nby=*');
  await me.desktop.quit();
  await me.desktop.launch();
  const restored = me.panel.getByLabel('Tags of this comment');
  await restored.press('ControlOrMeta+Enter');
  await expect(me.panel.getByRole('listitem')).toContainText(['Still goneby=*checked=on foot']);
  await expect(restored).toHaveValue('');
  await restored.fill('fixed=yes');
  await me.button('Close with comment').click();

  const shown = async () => (await (await fetch(`${api}/1.json`, { headers })).json()).properties;
  await expect.poll(async () => (await shown()).status).toBe('closed');
  expect((await shown()).tags).toBeUndefined();
  expect((await shown()).comments.slice(1)).toMatchObject([
    { action: 'commented', text: 'Still gone', tags: { by: '*', checked: 'on foot' } },
    { action: 'closed', text: '', tags: { fixed: 'yes' } },
  ]);
});

test('notes are placed, picked and dragged on the map, and made from the keyboard', async ({
  launchPerson,
}) => {
  const me = await launchPerson({ map: true });
  const { page } = me;
  const position = me.panel.getByLabel('Position');
  const map = page.getByRole('region', { name: 'Map' });
  await me.button('New note').click();
  await map.click({ position: { x: 150, y: 300 } });
  await page.keyboard.type('First');
  await page.keyboard.press('ControlOrMeta+N');
  await expect(me.description).toHaveValue('');
  await expect(position).toHaveValue('25, 10');
  await expect(me.rows).toHaveCount(2);

  await expect(async () => {
    await map.click({ position: { x: 150, y: 300 } });
    await expect(me.description).toHaveValue('First', { timeout: 500 });
  }).toPass();

  const before = await position.inputValue();
  await expect(async () => {
    await map.hover({ position: { x: 151, y: 300 } });
    await map.hover({ position: { x: 150, y: 300 } });
    await expect(map).toHaveCSS('cursor', 'move', { timeout: 500 });
  }).toPass();
  await map.dragTo(map, { sourcePosition: { x: 150, y: 300 }, targetPosition: { x: 200, y: 380 } });
  await expect(position).not.toHaveValue(before);
  await me.button('Undo: Move note').click();
  await expect(position).toHaveValue(before);
});

test('half-typed text survives another selection, a sync and a quit', async ({
  server,
  launchPerson,
}) => {
  const me = await launchPerson({ ...village, invite: (await server.addUser('me')).invite });
  await me.acceptImport();
  const other = await launchPerson({ invite: (await server.addUser('other')).invite });

  await me.open('gate');
  await me.panel.getByLabel('New comment').fill('Half a thou');
  await me.panel.getByLabel('New tag key').fill('acce');
  await me.open('bench');
  await expect(me.panel.getByLabel('New comment')).toHaveValue('');
  await me.open('gate');
  await me.description.fill('Gate is locked on Sund');

  await other.open('gate');
  await other.description.fill('Gate is open');
  await other.setTag('locked', 'no');
  await expect(me.tag('locked')).toHaveValue('no');
  await expect(me.description).toHaveValue('Gate is locked on Sund');

  await me.desktop.quit();
  await me.desktop.launch();
  await expect(me.panel.getByLabel('New comment')).toHaveValue('Half a thou');
  await expect(me.panel.getByLabel('New tag key')).toHaveValue('acce');
  await expect(me.description).toHaveValue('Gate is locked on Sund');

  await me.description.press('ControlOrMeta+Enter');
  await expect(other.panel.getByRole('region', { name: 'Conflict in description' })).toContainText(
    'Sund',
  );
  await expect(other.description).toHaveValue('Gate is open');
});
