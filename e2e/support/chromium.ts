import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { cp, mkdir, writeFile } from 'node:fs/promises';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { chromium, type BrowserContext, type Page } from '@playwright/test';
import { ORIGIN, serveAsset } from '../../app/main/window/assets';
import { DIST } from '../../build/paths';
import { startVirtualDisplay, type VirtualDisplay } from '../../build/runtime/display';
import { hasDisplay, isRoot } from '../../build/runtime/system';
import { ensureBuilt } from './built';
import { Desktop, type LaunchOptions } from './desktop';
import { watchForFaults } from './faults';
import { fetchThrough, relayBridge } from './relay';

export const CHROMIUM = (process.env.PATH ?? '')
  .split(path.delimiter)
  .map((folder) => path.join(folder, 'chromium'))
  .find(existsSync);

const SOFTWARE_WEBGL = 'enable-unsafe-swiftshader';
const SWITCHES = [
  '--disable-gpu',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--no-proxy-server',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

/**
 * A desktop whose page runs in the system's Chromium, with no GPU. Main is the real one, in Electron,
 * whose own window holds an empty page that passes everything on.
 */
export class ChromiumDesktop extends Desktop {
  private readonly tabFaults = new Set<string>();
  private site: Server | undefined;
  /** The same for every launch, because IndexedDB is kept by origin. */
  private port = 0;
  private display: VirtualDisplay | undefined;
  private browser: BrowserContext | undefined;
  private tab: Page | undefined;

  constructor(private readonly folder: string) {
    super(folder);
  }

  override get page(): Page {
    if (!this.tab) throw new Error('The desktop has not been launched.');
    return this.tab;
  }

  override get faults(): string[] {
    return [...super.faults, ...this.tabFaults];
  }

  override async launch(options: LaunchOptions = {}): Promise<void> {
    await super.launch({ ...options, appPath: await this.appWithoutPage() });
    const relay = super.page;
    await this.serve(relay);
    this.browser = await this.startChromium();
    this.tab = await this.browser.newPage();
    await watchForFaults(this.tab, this.tabFaults);
    await relayBridge(this.tab, relay);
    await this.tab.goto(`http://127.0.0.1:${this.port}/`);
  }

  override async quit(): Promise<void> {
    await super.quit();
    await this.closeChromium();
  }

  override async kill(): Promise<void> {
    await super.kill();
    await this.closeChromium();
  }

  private async appWithoutPage(): Promise<string> {
    const app = path.join(this.folder, 'app');
    if (existsSync(app)) return app;
    await ensureBuilt('main', 'renderer');
    await mkdir(path.join(app, 'renderer'), { recursive: true });
    await writeFile(path.join(app, 'renderer', 'index.html'), '<!doctype html>');
    for (const name of ['main', 'package.json'])
      await cp(path.join(DIST, name), path.join(app, name), { recursive: true });
    return app;
  }

  /** The built page under the app's own content security policy, and main's routes beside it. */
  private async serve(relay: Page): Promise<void> {
    const answer = async (url: string): Promise<Response> => {
      const asset = await serveAsset(path.join(DIST, 'renderer'), ORIGIN + url);
      return asset.ok ? asset : fetchThrough(relay, ORIGIN + url);
    };
    this.site = createServer(({ url = '/' }, response) => {
      answer(url)
        .then(async (reply) => {
          const body = Buffer.from(await reply.arrayBuffer());
          response.writeHead(reply.status, Object.fromEntries(reply.headers)).end(body);
        })
        .catch(() => response.destroy());
    });
    await once(this.site.listen(this.port, '127.0.0.1'), 'listening');
    this.port = (this.site.address() as AddressInfo).port;
  }

  private async startChromium(): Promise<BrowserContext> {
    const appAllowsIt = await this.app.evaluate(
      ({ app }, name) => app.commandLine.hasSwitch(name),
      SOFTWARE_WEBGL,
    );
    this.display = hasDisplay() ? undefined : await startVirtualDisplay();
    return chromium.launchPersistentContext(path.join(this.folder, 'chromium'), {
      executablePath: CHROMIUM,
      // Headless Chromium, and Playwright's own switches, would give WebGL whatever the app asks for.
      headless: false,
      ignoreDefaultArgs: appAllowsIt ? [] : [`--${SOFTWARE_WEBGL}`],
      args: [...SWITCHES, ...(appAllowsIt ? [`--${SOFTWARE_WEBGL}`] : [])],
      chromiumSandbox: !isRoot(),
      env: { ...process.env, ...(this.display && { DISPLAY: this.display.name }) },
    });
  }

  private async closeChromium(): Promise<void> {
    await this.browser?.close();
    this.display?.stop();
    this.site?.close().closeAllConnections();
  }
}
