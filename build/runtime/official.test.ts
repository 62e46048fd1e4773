import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { scratchFolder } from '../../app/main/testing/folder';
import { Gateways } from '../../e2e/support/gateways';
import { downloadOfficial } from './official';

afterEach(() => {
  vi.unstubAllEnvs();
  vi.useRealTimers();
});

/** Runs Electron's own installer against a mirror on loopback, and returns the proxy's tunnels. */
async function tunnelsWith(variables) {
  const gateways = new Gateways();
  onTestFinished(() => gateways.close());
  const cache = scratchFolder();
  for (const name of Object.keys(process.env))
    if (/proxy|electron/i.test(name)) vi.stubEnv(name, undefined);
  for (const name of ['HOME', 'XDG_CACHE_HOME', 'LOCALAPPDATA']) vi.stubEnv(name, cache);
  // The mirror is the proxy's own port, which speaks no TLS, so the download fails either way.
  const proxy = await gateways.proxy();
  vi.stubEnv('ELECTRON_MIRROR', `${proxy.replace('http', 'https')}/`);
  for (const [name, value] of Object.entries(variables(proxy))) vi.stubEnv(name, value);
  // On a busy machine, the watch for a stall would end the installer before it has connected.
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  await expect(downloadOfficial()).rejects.toThrow('Could not download Electron');
  return gateways.tunnels;
}

test.each(['HTTPS_PROXY', 'https_proxy', 'npm_config_https_proxy'])(
  'Electron is downloaded through the proxy in %s',
  async (name) => {
    expect(await tunnelsWith((proxy) => ({ [name]: proxy }))).not.toEqual([]);
  },
);

test.each([
  ['HTTPS_PROXY', 'NO_PROXY'],
  ['npm_config_https_proxy', 'npm_config_noproxy'],
])('%s gives way to %s', async (name, exceptions) => {
  expect(await tunnelsWith((proxy) => ({ [name]: proxy, [exceptions]: '127.0.0.1' }))).toEqual([]);
});
