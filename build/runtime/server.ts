import { execFile, spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { promisify } from 'node:util';
import type { Role } from '../../app/shared/changes/change';
import type { NoteRecord } from '../../app/shared/exchange/record';
import { recordToEdit } from '../../app/shared/exchange/record';
import { pushReplySchema, syncPath, type PushedChange } from '../../app/shared/sync/protocol';
import { CLI } from '../paths';

export interface User {
  readonly name: string;
  readonly token: string;
  readonly invite: string;
}

export const isRunning = (child: ChildProcess): boolean =>
  child.exitCode === null && child.signalCode === null;

/** Runs the built `cairn` command and returns its output. It rejects unless the exit code is 0. */
export const runCairn = (...args: string[]): Promise<string> => runCli(CLI, args);

async function runCli(cli: string, args: readonly string[]): Promise<string> {
  const options = { maxBuffer: Infinity };
  return (await promisify(execFile)(process.execPath, [cli, ...args], options)).stdout;
}

interface ServerSetup {
  /** Another `cairn.js` than this checkout's. */
  readonly cli?: string;
  /** PostgreSQL, in the place of the data folder. */
  readonly databaseUrl?: string;
}

/** A `cairn serve` process on loopback, for the demo, the tests and the benchmarks. */
export class Server {
  /** Known from the first start, and the same after every later one. */
  url = '';
  /** Everything that it has printed. */
  log = '';
  private child: ChildProcess | undefined;
  private readonly cli: string;
  private readonly storage: readonly string[];

  constructor(
    readonly dataDir: string,
    { cli = CLI, databaseUrl }: ServerSetup = {},
  ) {
    this.cli = cli;
    this.storage = databaseUrl ? ['--database-url', databaseUrl] : ['--data', dataDir];
  }

  /** Runs a `cairn` command on this server's data, and returns its output. */
  run(...args: string[]): Promise<string> {
    return runCli(this.cli, [...args, ...this.storage]);
  }

  async start(): Promise<void> {
    if (this.child && isRunning(this.child)) throw new Error('The server is already running.');
    const port = this.url ? new URL(this.url).port : '0';
    const child = spawn(process.execPath, [this.cli, 'serve', ...this.storage, '--port', port]);
    this.child = child;
    const abandon = (): void => void child.kill('SIGKILL');
    process.on('exit', abandon);
    child.on('exit', () => process.off('exit', abandon));

    const from = this.log.length;
    this.url = await new Promise<string>((resolve, reject) => {
      const read = (text: string): void => {
        this.log += text;
        const url = /Cairn server listening on (\S+)\s/.exec(this.log.slice(from))?.[1];
        if (url) resolve(url);
      };
      child.stdout.setEncoding('utf8').on('data', read);
      child.stderr.setEncoding('utf8').on('data', read);
      child.on('error', reject);
      child.on('close', () => reject(new Error(`The server did not start:\n${this.log}`)));
    });
  }

  stop(): Promise<void> {
    return this.end('SIGTERM');
  }

  kill(): Promise<void> {
    return this.end('SIGKILL');
  }

  async addUser(name: string, role?: Role): Promise<User> {
    const options = ['--url', this.url, ...(role ? ['--role', role] : [])];
    return JSON.parse(await this.run('user', 'add', name, ...options, '--json')) as User;
  }

  /** Pushes the notes as one change by `user`, as an import on a desktop would. */
  async seed(user: User, records: readonly NoteRecord[]): Promise<void> {
    const change: PushedChange = {
      id: crypto.randomUUID(),
      label: `Import ${records.length} notes`,
      client: 'Cairn',
      madeAt: Date.now(),
      edits: records.map(recordToEdit),
    };
    const response = await fetch(this.url + syncPath('push'), {
      method: 'POST',
      headers: { authorization: `Bearer ${user.token}`, 'content-type': 'application/json' },
      body: JSON.stringify({ checkpoint: null, changes: [change] }),
    });
    const reply: unknown = await response.json();
    if (pushReplySchema.safeParse(reply).data?.results[0]?.outcome !== 'applied')
      throw new Error(`The server did not take the notes: ${JSON.stringify(reply)}`);
  }

  private async end(signal: NodeJS.Signals): Promise<void> {
    if (!this.child || !isRunning(this.child)) return;
    const exited = once(this.child, 'exit');
    this.child.kill(signal);
    await exited;
  }
}
