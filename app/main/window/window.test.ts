import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { scratchFolder } from '../testing/folder';
import { ORIGIN, serveAsset } from './assets';
import { Closing } from './closing';
import { CrashGuard } from './crash-guard';
import { startingBounds } from './placement';

it('serves the page under its policy, and nothing outside its folder', async () => {
  const root = join(scratchFolder(), 'page');
  mkdirSync(root);
  writeFileSync(join(root, 'index.html'), 'page');
  writeFileSync(join(root, '../outside'), 'outside');
  const page = await serveAsset(root, `${ORIGIN}/`);
  expect(await page.text()).toBe('page');
  expect(page.headers.get('content-security-policy')).toContain("default-src 'none'");
  for (const path of ['/../outside', '/..%2Foutside', '/..%5Coutside', '/%', '/%00', 'x/']) {
    expect((await serveAsset(root, ORIGIN + path)).status).toBe(404);
  }
});

it('restores bounds only while they are on a screen', () => {
  const main = { x: 0, y: 0, width: 1280, height: 1000 };
  const saved = { x: 1400, y: 50, width: 1000, height: 700 };
  expect(startingBounds(saved, [main, { ...main, x: 1280 }], main)).toEqual(saved);
  expect(startingBounds(saved, [main], main)).toEqual({ width: 1280, height: 860 });
});

it('stops reloading a page that keeps crashing', () => {
  const guard = new CrashGuard();
  expect([0, 1, 2, 3, 90_000].map((at) => guard.mayReload(at))).toEqual([
    true,
    true,
    true,
    false,
    true,
  ]);
});

it('stays open if the user wants, and closes on a page that does not answer', async () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const close = vi.fn();
  const steps = { askPage: () => true, holdsUnsaved: () => false, confirmLoss: async () => false };
  const closing = new Closing({ ...steps, close });
  closing.request();
  await closing.answer(2);
  vi.runAllTimers();
  expect(close).not.toHaveBeenCalled();
  closing.request();
  vi.runAllTimers();
  expect(close).toHaveBeenCalledOnce();
});

it.each([
  ['did not start', false],
  ['does not answer', true],
])('asks before it loses the work of a page that %s', async (_, isListening) => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const [close, confirmLoss] = [vi.fn(), vi.fn(async () => false)];
  new Closing({
    askPage: () => isListening,
    holdsUnsaved: () => true,
    confirmLoss,
    close,
  }).request();
  await vi.runAllTimersAsync();
  expect(confirmLoss).toHaveBeenCalledExactlyOnceWith(null);
  expect(close).not.toHaveBeenCalled();
});
