import { execFile, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { promisify } from 'node:util';

const DEBIAN_FOLDER = '/usr/lib/postgresql';
const NOBODY = 65_534;

export const NO_POSTGRES =
  'There is no PostgreSQL here. Install Debian’s postgresql package, or set CAIRN_TEST_DATABASE_URL.';

export interface Cluster {
  readonly url: string;
  stop(): Promise<void>;
}

function findBinaries(): string | undefined {
  const versions = existsSync(DEBIAN_FOLDER) ? readdirSync(DEBIAN_FOLDER) : [];
  return versions
    .sort((a, b) => Number(b) - Number(a))
    .map((version) => path.join(DEBIAN_FOLDER, version, 'bin'))
    .find((folder) => existsSync(path.join(folder, 'initdb')));
}

export const hasPostgres = (): boolean =>
  Boolean(process.env.CAIRN_TEST_DATABASE_URL) || findBinaries() !== undefined;

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** The database that CAIRN_TEST_DATABASE_URL names, or else a new one on loopback that `stop` deletes. */
export async function startPostgres(settings: Record<string, string> = {}): Promise<Cluster> {
  const given = process.env.CAIRN_TEST_DATABASE_URL;
  if (given) return { url: given, stop: () => Promise.resolve() };
  const binaries = findBinaries();
  if (!binaries) throw new Error(NO_POSTGRES);

  const folder = mkdtempSync(path.join(tmpdir(), 'cairn-postgres-'));
  const [data, passwordFile] = [path.join(folder, 'data'), path.join(folder, 'password')];
  const password = randomBytes(16).toString('hex');
  writeFileSync(passwordFile, password);
  // PostgreSQL refuses to run as root.
  const isRoot = process.getuid?.() === 0;
  if (isRoot) for (const own of [folder, passwordFile]) chownSync(own, NOBODY, NOBODY);
  const options = { cwd: folder, ...(isRoot && { uid: NOBODY, gid: NOBODY }) };
  const setup = ['-D', data, '-U', 'cairn', '-A', 'md5', '--pwfile', passwordFile];
  const locale = ['-E', 'UTF8', '--locale', 'C.UTF-8'];
  await promisify(execFile)(path.join(binaries, 'initdb'), [...setup, ...locale, '-N'], options);

  const port = await freePort();
  const all = { ...settings, port, listen_addresses: '127.0.0.1', unix_socket_directories: '' };
  const flags = Object.entries(all).map(([name, value]) => `--${name}=${value}`);
  const child = spawn(path.join(binaries, 'postgres'), ['-D', data, ...flags], options);
  const abandon = (): void => void child.kill('SIGQUIT');
  process.on('exit', abandon);
  const exited = once(child, 'exit');
  await new Promise<void>((resolve, reject) => {
    let log = '';
    const read = (text: string): void => {
      if (!(log += text).includes('ready to accept connections')) return;
      child.stderr.off('data', read).resume();
      resolve();
    };
    child.stderr.setEncoding('utf8').on('data', read);
    exited.then(() => reject(new Error(`PostgreSQL did not start:\n${log}`)), reject);
  });
  return {
    url: `postgres://cairn:${password}@127.0.0.1:${port}/postgres`,
    async stop() {
      process.off('exit', abandon);
      abandon();
      await exited;
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
