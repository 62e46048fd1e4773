import path from 'node:path';
import { expect, test } from './fixtures';
import { withStage } from './stage';

const appPath = path.join(import.meta.dirname, 'testing', 'probe');

test('the runtime starts an app as official Electron does, with WebGL', async ({
  launchDesktop,
}) => {
  const size = { width: 1280, height: 720 };
  const args = ['--enable-unsafe-swiftshader'];
  const desktop = await launchDesktop({
    appPath,
    args,
    files: ['a b.osn'],
    size,
    colorScheme: 'dark',
  });
  const main = await desktop.app.evaluate(({ app }) => ({
    identity: [app.name, app.getVersion(), app.getAppPath(), app.isPackaged, process.defaultApp],
    args: process.argv.slice(1).filter((arg) => !arg.startsWith('--')),
  }));
  expect(main.identity).toEqual(['Probe', '1.2.3', appPath, false, true]);
  expect(main.args).toEqual([appPath, desktop.profile, 'a b.osn']);
  const page = await desktop.page.evaluate(() => {
    const gl = document.createElement('canvas').getContext('webgl2');
    const pixel = new Uint8Array(4);
    gl.clearColor(0, 1, 0, 1);
    gl.clear(gl.COLOR_BUFFER_BIT);
    gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
    return { pixel: [...pixel], dark: matchMedia('(prefers-color-scheme: dark)').matches };
  });
  expect(page).toEqual({ pixel: [0, 255, 0, 255], dark: true });
});

test('menus, dialogs and the clipboard work after a kill', async ({ launchDesktop }) => {
  const desktop = await launchDesktop({ appPath });
  await desktop.kill();
  await desktop.launch({ appPath });
  await desktop.setClipboard('copied');
  await desktop.answerOpenDialog('in.osn');
  await desktop.answerSaveDialog('out.osn');
  const box = await desktop.answerMessageBox('Yes');
  await desktop.clickMenu('import');
  expect(await box.shown()).toMatchObject({ message: 'Sure?' });
  await expect
    .poll(() => desktop.app.evaluate(() => globalThis.answers))
    .toEqual([['in.osn'], 'out.osn', 1, 'copied']);
  await desktop.quit();
  expect(desktop.running).toBe(false);
});

test('uncaught errors and CSP violations fail a run, even those during loading', async () => {
  let faults;
  const run = withStage(async (stage) => {
    await stage.launchDesktop({ appPath, args: ['--faulty'] });
    await expect.poll(() => stage.faults).toHaveLength(3);
    faults = stage.faults.join('\n');
  });
  await expect(run).rejects.toThrow(/^Uncaught in main: Error: thrown in main/);
  expect(faults).toContain('thrown while loading');
  expect(faults).toContain('CSP violation');
});
