import { isIPv6, type AddressInfo } from 'node:net';
import { hostname } from 'node:os';
import type { FastifyInstance } from 'fastify';
import { messageOf } from '../shared/notes/text';
import { readServer, type Database } from './database/database';
import { openStorage, type Storage } from './database/open';
import { createApp, type AppOptions } from './http/app';

export interface ServerOptions extends Storage, AppOptions {
  readonly host: string;
  readonly port: number;
}

export interface RunningServer {
  readonly url: string;
  /** Finishes the requests in progress, then closes the database. */
  close(): Promise<void>;
}

/** How long a shutdown waits for slow clients. A write in progress is always waited for. */
const GRACE_MILLISECONDS = 10_000;

const urlOf = ({ tls }: ServerOptions, host: string, port: number): string =>
  `${tls ? 'https' : 'http'}://${isIPv6(host) ? `[${host}]` : host}:${port}`;

export async function startServer(options: ServerOptions): Promise<RunningServer> {
  const database = await openStorage(options);
  const app = await createApp(database, options).catch(async (error: unknown) => {
    await database.close();
    throw error;
  });
  const close = async (): Promise<void> => {
    app.log.info('stopping');
    const timer = setTimeout(() => app.server.closeAllConnections(), GRACE_MILLISECONDS);
    await app.close();
    clearTimeout(timer);
    await database.close();
  };
  try {
    const port = await listen(app, options);
    const reachableHost = ['0.0.0.0', '::'].includes(options.host) ? hostname() : options.host;
    await recordUrl(database, options.publicUrl ?? urlOf(options, reachableHost, port));
    return { url: urlOf(options, options.host, port), close };
  } catch (error) {
    await close();
    throw error;
  }
}

async function listen(app: FastifyInstance, { host, port }: ServerOptions): Promise<number> {
  try {
    await app.listen({ host, port });
    return (app.server.address() as AddressInfo).port;
  } catch (error) {
    throw new Error(`Cannot listen on ${host}, port ${port}: ${listenFault(error)}`, {
      cause: error,
    });
  }
}

function listenFault(error: unknown): string {
  switch ((error as NodeJS.ErrnoException).code) {
    case 'EADDRINUSE':
      return 'the port is in use. Stop the program that has it, or choose another with --port.';
    case 'EACCES':
      return 'this user may not use that port. Choose one above 1023 with --port.';
    case 'EADDRNOTAVAIL':
    case 'ENOTFOUND':
    case 'EAI_AGAIN':
      return 'that is not an address of this machine. Check --host.';
    default:
      return messageOf(error);
  }
}

/** Writes only a new address, so that a server with a full disk still starts and serves pulls. */
async function recordUrl(database: Database, url: string): Promise<void> {
  if ((await database.read(readServer)).url === url) return;
  await database.write((db) => db.updateTable('server').set({ url }).execute());
}
