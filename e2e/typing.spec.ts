import { expect, fixture, test } from './support/fixtures';

const files = [fixture('village.osn')];

/** An input method, which Chromium hears of as it does of the system's. */
async function inputMethod(page) {
  const devTools = await page.context().newCDPSession(page);
  // The keys that an input method takes keep their names, but all have this code.
  const press = (key) =>
    devTools.send('Input.dispatchKeyEvent', {
      type: 'rawKeyDown',
      key,
      windowsVirtualKeyCode: 229,
    });
  const compose = (text) =>
    devTools.send('Input.imeSetComposition', {
      text,
      selectionStart: text.length,
      selectionEnd: text.length,
    });
  return {
    press,
    compose,
    async confirm(text) {
      await press('Enter');
      await devTools.send('Input.insertText', { text });
    },
    async cancel() {
      await press('Escape');
      await compose('');
    },
  };
}

test('keys that an input method takes do nothing else', async ({ launchPerson }) => {
  const me = await launchPerson({ files });
  await me.acceptImport();
  const { keyboard } = me.page;
  const ime = await inputMethod(me.page);

  await me.open('gate');
  await me.search.fill('');
  await ime.compose('Gate');
  await ime.press('ArrowDown');
  await ime.confirm('Gate');
  await keyboard.press('x');
  await expect(me.search).toHaveValue('Gatex');
  await ime.compose('もん');
  await ime.cancel();
  await expect(me.search).toHaveValue('Gatex');
  await keyboard.press('Backspace');
  await keyboard.press('Enter');
  await expect(me.search).not.toBeFocused();
  await expect(me.status('Note status')).toHaveText('Open');

  const value = me.panel.getByLabel('New tag value');
  await me.panel.getByLabel('New tag key').fill('name');
  await value.focus();
  await ime.compose('もん');
  await ime.confirm('門');
  await expect(value).toHaveValue('門');
  await keyboard.press('Enter');
  await expect(me.tag('name')).toHaveValue('門');

  // React Aria has the keys of the palette's list and of every dialog.
  await keyboard.press('ControlOrMeta+K');
  const palette = me.page.getByRole('dialog').locator('input');
  await expect(palette).toBeFocused();
  await ime.compose('Close');
  await ime.confirm('Close');
  await ime.compose('もん');
  await ime.cancel();
  await expect(palette).toHaveValue('Close');

  // Nor would a handler that is yet to be written hear of them.
  const heard = await me.page.evaluateHandle(() => {
    const keys = [];
    for (const type of ['keydown', 'keyup'])
      addEventListener(type, ({ key, isTrusted }) => isTrusted && keys.push(key), true);
    return keys;
  });
  await ime.press('m');
  await ime.compose('も');
  await keyboard.press('Shift');
  await ime.confirm('も');
  await keyboard.press('Escape');
  expect(await heard.jsonValue()).toEqual(['Escape', 'Escape']);
  await expect(me.status('Note status')).toHaveText('Open');
});

// On macOS ⌘Z reaches a field only through the menu, so the menu is what this presses.
test('the menu undoes typing, whether or not there is an edit to undo', async ({
  launchPerson,
}) => {
  const me = await launchPerson();
  const { desktop, page } = me;
  const undoItem = () =>
    desktop.app.evaluate(({ Menu }) => {
      const { enabled, label } = Menu.getApplicationMenu().getMenuItemById('undo');
      return { enabled, label };
    });
  await me.search.pressSequentially('gate');
  await desktop.clickMenu('undo');
  await expect(me.search).toHaveValue('');
  await desktop.clickMenu('redo');
  await expect(me.search).toHaveValue('gate');
  await me.search.blur();
  await expect.poll(undoItem).toEqual({ enabled: false, label: 'Undo' });

  // In a dialog there is nothing else to undo, so a field that was left meanwhile counts too.
  await desktop.clickMenu('newNoteAt');
  const field = page.getByRole('dialog').getByRole('textbox').first();
  const before = await field.inputValue();
  await field.pressSequentially('46');
  await field.blur();
  await field.focus();
  await desktop.clickMenu('undo');
  await expect(field).toHaveValue(before);
  await page.keyboard.press('Escape');

  await me.import(files[0]);
  await expect.poll(undoItem).toMatchObject({ label: expect.stringMatching(/^Undo: Import/) });
  await me.search.pressSequentially('s');
  await expect.poll(undoItem).toEqual({ enabled: true, label: 'Undo' });
});
