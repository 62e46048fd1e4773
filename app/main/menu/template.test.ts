import { expect, it, vi } from 'vitest';
import { COMMANDS } from '../../shared/desktop/commands';
import { menuTemplate } from './template';

const items = (states, mac, run) =>
  new Map(
    menuTemplate(new Map(states), mac, run)
      .flatMap((menu) => menu.submenu ?? [])
      .map((item) => [item.id, item]),
  );

it('has an item for every command, whose keys stay with the page', () => {
  const run = vi.fn();
  const menu = items([], false, run);
  for (const { id, keys } of COMMANDS) {
    expect(menu.get(id)).toMatchObject({ accelerator: keys?.[0], registerAccelerator: false });
    menu.get(id).click();
    expect(run).toHaveBeenLastCalledWith(id);
  }
});

it('leaves out typing keys on macOS, and keeps labels as text', () => {
  const menu = items([['undo', { enabled: false, label: 'Undo B&B\tx' }]], true);
  expect(menu.get('undo')).toMatchObject({
    label: 'Undo B&&B x',
    enabled: false,
    accelerator: 'CmdOrCtrl+Z',
  });
  expect(menu.get('reopenNote').accelerator).toBeUndefined();
});

it('gives each menu an access key of its own, and lists Select All once', () => {
  const menus = menuTemplate(new Map(), false, vi.fn());
  const letters = menus.map(({ label }) => /&(.)/.exec(label)[1].toLowerCase());
  expect(new Set(letters).size).toBe(menus.length);
  const selectingAll = menus
    .flatMap(({ submenu }) => submenu)
    .filter(({ id, role }) => (id ?? role) === 'selectAll');
  expect(selectingAll).toHaveLength(1);
});
