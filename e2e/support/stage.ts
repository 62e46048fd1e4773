import { mkdtempSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { runCairn, Server } from '../../build/runtime/server';
import { ensureBuilt } from './built';
import { Desktop, type LaunchOptions } from './desktop';

/** The servers, desktops and temporary files of one test or script. */
export class Stage {
  readonly servers: Server[] = [];
  readonly desktops: Desktop[] = [];
  private readonly root = mkdtempSync(path.join(os.tmpdir(), 'cairn-e2e-'));

  get faults(): string[] {
    return this.desktops.flatMap((desktop) => desktop.faults);
  }

  /** A new, empty folder. */
  folder(name = 'files'): string {
    return mkdtempSync(path.join(this.root, `${name}-`));
  }

  async startServer(): Promise<Server> {
    await ensureBuilt('cli');
    const server = new Server(this.folder('server'));
    this.servers.push(server);
    await server.start();
    return server;
  }

  async launchDesktop(options?: LaunchOptions): Promise<Desktop> {
    const desktop = new Desktop(this.folder('desktop'), options?.disk);
    this.desktops.push(desktop);
    await desktop.launch(options);
    return desktop;
  }

  /** Runs the `cairn` command and returns its output. */
  async cairn(...args: string[]): Promise<string> {
    await ensureBuilt('cli');
    return runCairn(...args);
  }

  async clear(): Promise<void> {
    await Promise.all([...this.desktops, ...this.servers].map((each) => each.kill()));
    await rm(this.root, { recursive: true, force: true, maxRetries: 10 });
  }
}

/** For scripts: runs `body`, fails on any fault as a test would, and cleans up. */
export async function withStage<T>(body: (stage: Stage) => Promise<T>): Promise<T> {
  const stage = new Stage();
  try {
    const result = await body(stage);
    if (stage.faults.length > 0) throw new Error(stage.faults.join('\n'));
    return result;
  } finally {
    await stage.clear();
  }
}
