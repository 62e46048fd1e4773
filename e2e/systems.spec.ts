import { execFileSync, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { copyFile, rm } from 'node:fs/promises';
import { request } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import path from 'node:path';
import { formatInvite } from '../app/shared/sync/invite';
import { ROOT } from '../build/paths';
import { resolveRuntime } from '../build/runtime/resolve';
import { ensureBuilt } from './support/built';
import { AUTHORITY, issue, trusting } from './support/certificates';
import { expect, fixture, test } from './support/fixtures';

test('without user namespaces, npm start names the command that mends the sandbox', async ({
  tempDir,
}) => {
  // Asking for the version needs no display, and naming one keeps Xvfb from being started.
  const options = {
    cwd: ROOT,
    env: { ...process.env, DISPLAY: 'none' },
    encoding: 'utf8',
    timeout: 60_000,
  };
  // In a user namespace that maps nobody, one is an ordinary user who may not make another.
  const restricted = (...command) => spawnSync('unshare', ['--user', ...command], options);
  test.skip(restricted('true').status !== 0, 'It needs Linux, and a user namespace to run in.');
  const helper = path.join((await resolveRuntime()).folder, 'chrome-sandbox');
  await ensureBuilt('main', 'renderer');
  const start = (...args) =>
    restricted(
      process.execPath,
      '--import',
      'tsx',
      'build/start.ts',
      '--profile',
      tempDir,
      ...args,
    );

  const { status, stderr } = start('--version');
  expect(stderr).toContain(`sudo chown root:root '${helper}' && sudo chmod 4755 '${helper}'`);
  expect(status).toBe(1);
  // Going without is the user's own choice.
  expect(start('--version', '--no-sandbox').stdout).toMatch(/^\d+\.\d+\.\d+/m);
});

test('each file dialog starts where it was last used, also after a restart', async ({
  stage,
  launchPerson,
}) => {
  const [stick, reports] = [stage.folder('stick'), stage.folder('reports')];
  const notes = path.join(stick, 'village.osn');
  await copyFile(fixture('village.osn'), notes);
  const me = await launchPerson();
  const { desktop } = me;
  const startOf = async (command, answer = 'answerOpenDialog', ...chosen) => {
    await expect(me.search).toBeVisible();
    const dialog = await desktop[answer](...chosen);
    await desktop.clickMenu(command);
    return (await dialog.shown()).defaultPath;
  };
  await me.import(notes);
  const name = await startOf('saveDiagnostics', 'answerSaveDialog', path.join(reports, 'a.json'));
  await expect(me.status('Messages')).toContainText('a.json');

  await desktop.quit();
  await desktop.launch();
  expect(await startOf('import')).toBe(stick);
  expect(await startOf('replayLog')).toBeUndefined();
  expect(await startOf('saveDiagnostics', 'answerSaveDialog')).toBe(path.join(reports, name));
  await rm(stick, { recursive: true });
  expect(await startOf('import')).toBeUndefined();
});

/** Serves `url` over TLS, and keeps the name on each client's certificate once it `asks` for them. */
async function tlsFront(url, issued, authority) {
  const names = [];
  const options = { key: issued.key, cert: issued.chain[0], ca: authority.chain };
  const server = createTlsServer({ ...options, rejectUnauthorized: false }, (incoming, reply) => {
    if (incoming.url === '/who') names.push(incoming.socket.getPeerCertificate().subject?.CN);
    const { method, headers } = incoming;
    const passed = request(url + incoming.url, { method, headers }, (answer) =>
      answer.pipe(reply.writeHead(answer.statusCode, answer.headers)),
    );
    incoming.pipe(passed).on('error', () => reply.destroy());
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  const ask = () => (server.requestCert = true);
  return { url: `https://127.0.0.1:${server.address().port}`, names, ask };
}

test('only the team’s server gets the user’s client certificate', async ({
  server,
  launchPerson,
  tempDir,
}) => {
  test.skip(process.platform !== 'linux', 'Elsewhere it would go into the user’s own store.');
  const by = issue(tempDir, 'root', { extensions: AUTHORITY });
  const { file } = issue(tempDir, 'surveyor', { by, extensions: ['extendedKeyUsage=clientAuth'] });
  const bundle = `${file}.p12`;
  const paths = ['-in', file, '-inkey', `${file}.key`, '-out', bundle];
  execFileSync('openssl', ['pkcs12', '-export', '-passout', 'pass:secret', ...paths]);
  const issued = issue(tempDir, 'server', { by });
  const team = await tlsFront(server.url, issued, by);
  const stranger = await tlsFront(server.url, issued, by);

  const { token } = await server.addUser('me');
  const me = await launchPerson({
    invite: formatInvite({ url: team.url, token }),
    env: { ...trusting(by), HOME: tempDir, XDG_DATA_HOME: tempDir },
  });
  await me.upToDate();
  team.ask();
  stranger.ask();
  // Before Electron 44 only a window's requests can carry a certificate, so a window makes them.
  await me.desktop.app.evaluate(
    async ({ app, BrowserWindow }, { certificate, urls }) => {
      await new Promise((done) => app.importCertificate({ certificate, password: 'secret' }, done));
      const window = new BrowserWindow({ show: false, webPreferences: { partition: 'test' } });
      for (const url of urls) await window.loadURL(`${url}/who`);
      window.destroy();
    },
    { certificate: bundle, urls: [team.url, stranger.url] },
  );
  expect([team.names, stranger.names]).toEqual([['surveyor'], [undefined]]);
});
