import { expect, test } from 'vitest';
import { COMMANDS } from '../../shared/desktop/commands';
import { matchesKeys } from './keys';

const press = (key, more = {}) => ({
  key,
  code: '',
  ctrlKey: false,
  metaKey: false,
  shiftKey: false,
  altKey: false,
  ...more,
});

test.each([
  ['CmdOrCtrl+Z', press('z', { ctrlKey: true }), false, true],
  ['CmdOrCtrl+Z', press('z', { ctrlKey: true }), true, false],
  ['CmdOrCtrl+Z', press('Z', { ctrlKey: true, shiftKey: true }), false, false],
  ['CmdOrCtrl+Z', press('я', { ctrlKey: true, code: 'KeyZ' }), false, true],
  ['/', press('/', { shiftKey: true }), false, true],
  ['N', press('n', { altKey: true }), false, false],
  ['Delete', press('Backspace'), true, true],
])('%s against %j', (accelerator, event, isMac, matches) => {
  expect(matchesKeys(accelerator, event, isMac)).toBe(matches);
});

test('no two commands share keys', () => {
  const keys = COMMANDS.flatMap((command) => command.keys ?? []);
  expect(new Set(keys).size).toBe(keys.length);
});

test('no command has keys that an input method or the system takes first', () => {
  const inputMethods = ['Shift+U', 'Shift+E', 'Shift+F', 'Space', '.', ';'];
  const macOS = ['H', 'M', 'Q', 'W', 'Tab', '`', 'Shift+Q', 'Shift+3', 'Shift+4', 'Shift+5'];
  const taken = [...inputMethods, ...macOS].map((keys) => `CmdOrCtrl+${keys}`);
  const used = COMMANDS.flatMap(({ keys = [] }) => keys);
  expect(used.filter((keys) => taken.includes(keys))).toEqual([]);
});
