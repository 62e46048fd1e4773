import { execFile, spawn, type ChildProcess } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { chmod, chown, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { promisify } from 'node:util';
import { chromium, expect, type Browser, type Page } from '@playwright/test';
import { HOME, NAME } from '../../build/installers/linux/layout';
import { ensurePrograms, run } from '../../build/installers/tools';
import { startVirtualDisplay, type VirtualDisplay } from '../../build/runtime/display';
import { isRunning } from '../../build/runtime/server';
import { isRoot } from '../../build/runtime/system';
import { Desktop } from '../support/desktop';
import { watchForFaults } from '../support/faults';
import { Person } from '../support/person';

/** What the test runs. These packages also bring what the deb needs beyond Electron's libraries. */
const PROGRAMS = {
  gio: 'libglib2.0-bin',
  objdump: 'binutils',
  xdotool: 'xdotool',
  'desktop-file-validate': 'desktop-file-utils',
  'secret-tool': 'libsecret-tools',
  'xdg-open': 'xdg-utils',
};

const POLICY = '/etc/cairn/policy.json';

/** Inspect is fused off, so the way in is Chromium's own port, on loopback. */
const SWITCHES = ['--remote-debugging-port=0', '--disable-gpu', '--disable-software-rasterizer'];

export const isInstalled = async (): Promise<boolean> =>
  (await run('dpkg-query', '--show', NAME).catch(() => '')) !== '';

/** Lets a `Person` take the steps that need no way into the main process. */
class PageOnly extends Desktop {
  constructor(
    folder: string,
    private readonly attached: Page,
  ) {
    super(folder);
  }

  override get page(): Page {
    return this.attached;
  }
}

/** This machine, with an ordinary user who exists for one test, and that user's Cairn. */
export class Machine {
  /** What the app has printed. */
  log = '';
  readonly faults = new Set<string>();
  private child: ChildProcess | undefined;
  private browser: Browser | undefined;

  private constructor(
    readonly user: { readonly name: string; readonly uid: number; readonly gid: number },
    readonly home: string,
    private readonly display: VirtualDisplay,
  ) {}

  static async prepare(): Promise<Machine> {
    if (!isRoot() || !existsSync('/etc/debian_version'))
      throw new Error(
        'This test installs a package and adds a user: run it as root on Debian or Ubuntu.',
      );
    if (existsSync(HOME) || (await isInstalled()))
      throw new Error(
        `Cairn is installed here, and this test would remove it. Use another machine, or first run: dpkg --purge ${NAME}`,
      );
    if (existsSync(POLICY))
      throw new Error(`${POLICY} would rule the app under test. Use a machine without it.`);
    ensurePrograms(PROGRAMS);
    const display = await startVirtualDisplay();
    const name = `cairn-test-${randomBytes(3).toString('hex')}`;
    // With a space, as in many real paths.
    const home = await mkdtemp(path.join(os.tmpdir(), 'cairn home-'));
    await run('useradd', '--no-create-home', '--no-log-init', '--user-group', '--home', home, name);
    const [uid, gid] = [Number(await run('id', '-u', name)), Number(await run('id', '-g', name))];
    await chown(home, uid, gid);
    return new Machine({ name, uid, gid }, home, display);
  }

  /** Runs a program as the user, and returns its output. */
  async asUser(program: string, ...args: string[]): Promise<string> {
    const options = { ...this.session(), timeout: 60_000 };
    return (await promisify(execFile)(program, args, options)).stdout;
  }

  /** Puts a file in the user's home. */
  async give(name: string, content: string | Buffer): Promise<string> {
    const file = path.join(this.home, name);
    await writeFile(file, content);
    await chmod(file, 0o644);
    return file;
  }

  /** Starts the installed app by its name, on the user's default profile. */
  async launch(...args: string[]): Promise<Person> {
    const child = spawn(NAME, [...SWITCHES, ...args], { ...this.session(), detached: true });
    this.child = child;
    const from = this.log.length;
    const address = await new Promise<string>((resolve, reject) => {
      for (const output of [child.stdout, child.stderr])
        output.setEncoding('utf8').on('data', (text: string) => {
          this.log += text;
          const found = /DevTools listening on (\S+)\s/.exec(this.log.slice(from))?.[1];
          if (found) resolve(found);
        });
      child.on('error', reject);
      child.on('close', () => reject(new Error(`The app did not start:\n${this.log}`)));
    });
    this.browser = await chromium.connectOverCDP(address);
    const [context] = this.browser.contexts();
    if (!context) throw new Error('The app has no session.');
    const page = context.pages()[0] ?? (await context.waitForEvent('page'));
    page.setDefaultTimeout(30_000);
    await watchForFaults(page, this.faults);
    const person = new Person(new PageOnly(this.home, page));
    await expect(person.search).toBeVisible();
    return person;
  }

  /** The kernel's account of each process that shows a page. */
  async rendererStatuses(): Promise<string[]> {
    const session = await this.browser?.newBrowserCDPSession();
    const processes = (await session?.send('SystemInfo.getProcessInfo'))?.processInfo ?? [];
    const renderers = processes.filter(({ type }) => type === 'renderer');
    return Promise.all(renderers.map(({ id }) => readFile(`/proc/${id}/status`, 'utf8')));
  }

  /** Accepts what the system's file dialog proposes, with another file name. */
  async saveAs(title: string, file: string): Promise<void> {
    const find = ['search', '--sync', '--onlyvisible', '--name', title];
    await this.asUser('xdotool', ...find, 'windowfocus', '--sync');
    await this.asUser('xdotool', 'key', 'ctrl+a', 'type', file);
    await this.asUser('xdotool', 'key', 'Return');
  }

  /** Ends the app as logging out does. */
  async quit(): Promise<void> {
    const { child } = this;
    if (!child) return;
    child.kill('SIGTERM');
    await expect.poll(() => child.signalCode ?? child.exitCode, 'the app ends').toBe(0);
  }

  async restore(): Promise<void> {
    if (this.child?.pid && isRunning(this.child)) {
      const exited = once(this.child, 'exit');
      process.kill(-this.child.pid, 'SIGKILL');
      await exited;
    }
    this.display.stop();
    try {
      if (await isInstalled()) await run('dpkg', '--purge', NAME);
    } finally {
      await run('userdel', '--force', this.user.name);
      await rm(this.home, { recursive: true, force: true, maxRetries: 10 });
    }
  }

  private session(): { uid: number; gid: number; cwd: string; env: Record<string, string> } {
    const env = {
      HOME: this.home,
      PATH: '/usr/bin:/bin',
      DISPLAY: this.display.name,
      LANG: 'C.UTF-8',
    };
    return { uid: this.user.uid, gid: this.user.gid, cwd: this.home, env };
  }
}
