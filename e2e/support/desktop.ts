import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { _electron, type ElectronApplication, type Page } from '@playwright/test';
import type { CommandId } from '../../app/shared/desktop/commands';
import { DIST } from '../../build/paths';
import { prepareLaunch, type Environment } from '../../build/runtime/launch';
import { isRunning } from '../../build/runtime/server';
import { isRoot } from '../../build/runtime/system';
import { ensureBuilt } from './built';
import { watchForFaults } from './faults';
import { clickMenuItem, stubDialog, type StubbedDialog } from './native';
import { killTree } from './processes';
import type { SmallDisk } from './small-disk';

export interface LaunchOptions {
  /** Named on the command line, to be imported. */
  readonly files?: readonly string[];
  readonly args?: readonly string[];
  readonly env?: Environment;
  /** Joins this team, unless the profile has one. */
  readonly invite?: string;
  /** Of the page, without the frame and the menu bar. */
  readonly size?: { readonly width: number; readonly height: number };
  readonly colorScheme?: 'light' | 'dark';
  /** Whether WebGL is on. Unlike the other options, it carries over to later launches. */
  readonly map?: boolean;
  /** Holds the profile, for all launches. */
  readonly disk?: SmallDisk;
  /** Another app folder or main script to run, such as a benchmark's baseline. */
  readonly appPath?: string;
}

const MAIN_HOOK = path.join(import.meta.dirname, 'main-hook.cjs');
const ACTION_TIMEOUT_MS = 30_000;

/** tsx wraps named functions in `__name`, also those that a script passes to `evaluate`. */
const TSX_HELPER = 'void (globalThis.__name ??= (target) => target)';

/** The app on one profile, through any number of launches. */
export class Desktop {
  /** What its processes have printed. */
  log = '';
  readonly profile: string;
  private readonly mainFaultsFile: string;
  private readonly pageFaults = new Set<string>();
  private drawsMap = true;
  private child: ChildProcess | undefined;
  private current: { app: ElectronApplication; page: Page } | undefined;

  /** `folder` must exist. The profile is made inside it, or on `disk`. */
  constructor(
    folder: string,
    private readonly disk?: SmallDisk,
  ) {
    this.profile = path.join(disk?.folder ?? folder, 'profile');
    this.mainFaultsFile = path.join(folder, 'faults');
  }

  get app(): ElectronApplication {
    return this.launched().app;
  }

  /** Each launch has a new one. */
  get page(): Page {
    return this.launched().page;
  }

  get running(): boolean {
    return this.child !== undefined && isRunning(this.child);
  }

  /** Uncaught errors in main or in the page, crashes and CSP violations, from every launch. */
  get faults(): string[] {
    const text = existsSync(this.mainFaultsFile) ? readFileSync(this.mainFaultsFile, 'utf8') : '';
    const inMain = text.split('\0').filter(Boolean);
    return [...inMain.map((fault) => `Uncaught in main: ${fault}`), ...this.pageFaults];
  }

  /** Resolves once the window's document has loaded. */
  async launch(options: LaunchOptions = {}): Promise<void> {
    if (this.running) throw new Error('The desktop is already running.');
    if (!options.appPath) await ensureBuilt('main', 'renderer');
    const app = await this.startProcess(options);
    const page = await app.firstWindow().catch((error: unknown) => {
      throw new Error(['No window opened.', ...this.faults, this.log].join('\n'), { cause: error });
    });
    this.current = { app, page };
    page.setDefaultTimeout(ACTION_TIMEOUT_MS);
    await watchForFaults(page, this.pageFaults);
    await page.waitForLoadState('domcontentloaded');
    await page.addInitScript(TSX_HELPER);
    // A page that rebuilds its store reloads itself, and then gets the init script.
    await Promise.all([page.evaluate(TSX_HELPER).catch(() => undefined), app.evaluate(TSX_HELPER)]);
    if (options.size) await this.resize(options.size.width, options.size.height);
  }

  /** Quits as the user would, and waits for the process to end. */
  async quit(): Promise<void> {
    if (!this.child || !this.running) return;
    const signal = AbortSignal.timeout(ACTION_TIMEOUT_MS);
    const exited = once(this.child, 'exit', { signal }).catch((error: unknown) => {
      throw new Error('The app did not quit.', { cause: error });
    });
    await Promise.all([exited, this.app.close()]);
  }

  /** SIGKILL for every one of its processes at once: Playwright gives them a process group. */
  async kill(): Promise<void> {
    if (!this.child?.pid || !this.running) return;
    const exited = once(this.child, 'exit');
    this.current?.page.removeAllListeners('crash');
    killTree(this.child.pid);
    await exited;
  }

  async resize(width: number, height: number): Promise<void> {
    const size = { width, height };
    await this.app.evaluate(({ BrowserWindow }, { width, height }) => {
      BrowserWindow.getAllWindows()[0]?.setContentSize(width, height);
    }, size);
    await this.page.waitForFunction(
      ({ width, height }) => innerWidth === width && innerHeight === height,
      size,
    );
  }

  setClipboard(text: string): Promise<void> {
    return this.app.evaluate(({ clipboard }, text) => clipboard.writeText(text), text);
  }

  clickMenu(id: CommandId): Promise<void> {
    return clickMenuItem(this.app, id);
  }

  /** Call it before the action that opens the dialog. With no files, it cancels. */
  answerOpenDialog(...filePaths: string[]): Promise<StubbedDialog> {
    return stubDialog(this.app, 'showOpenDialog', { canceled: filePaths.length === 0, filePaths });
  }

  /** With no file, it cancels. */
  answerSaveDialog(filePath = ''): Promise<StubbedDialog> {
    return stubDialog(this.app, 'showSaveDialog', { canceled: filePath === '', filePath });
  }

  answerMessageBox(button: string): Promise<StubbedDialog> {
    return stubDialog(this.app, 'showMessageBox', button);
  }

  private launched(): { app: ElectronApplication; page: Page } {
    if (!this.current) throw new Error('The desktop has not been launched.');
    return this.current;
  }

  private async startProcess(options: LaunchOptions): Promise<ElectronApplication> {
    const { appPath = DIST, args = [], files = [], invite, colorScheme = 'light' } = options;
    const { executable, switches, env, release } = await prepareLaunch({
      ...options.env,
      ...(invite ? { CAIRN_INVITE: invite } : {}),
      CAIRN_E2E_FAULTS: this.mainFaultsFile,
      CAIRN_E2E_THEME: colorScheme,
    });
    this.drawsMap = options.map ?? this.drawsMap;
    const flags = [
      ...switches,
      ...(this.drawsMap ? [] : ['--disable-gpu', '--disable-software-rasterizer']),
      ...args,
    ];
    try {
      const app = await _electron.launch({
        executablePath:
          this.disk?.wrap(executable, path.dirname(this.mainFaultsFile)) ?? executable,
        args: ['-r', MAIN_HOOK, appPath, ...flags, '--profile', this.profile, ...files],
        env,
        chromiumSandbox: !isRoot(),
        // No emulation: the page follows the native theme, as it does for users.
        colorScheme: null,
      });
      this.child = app.process().once('exit', release);
      for (const output of [this.child.stdout, this.child.stderr])
        output?.on('data', (data: Buffer) => (this.log += data.toString()));
      return app;
    } catch (error) {
      release();
      throw error;
    }
  }
}
