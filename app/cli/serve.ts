import { readdir, readFile } from 'node:fs/promises';
import { isIP } from 'node:net';
import { join } from 'node:path';
import { createSecureContext } from 'node:tls';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { describeFileError } from '../formats/files/errors';
import { DEFAULT_RATES } from '../server/http/limits';
import { LOG_LEVELS } from '../server/http/log';
import type { ServerOptions } from '../server/server';
import { messageOf } from '../shared/notes/text';
import {
  DEFAULT_HOST,
  DEFAULT_PORT,
  parseNonEmpty,
  parsePort,
  parseUrl,
  storageFrom,
  withStorageOptions,
  type StorageOptions,
} from './options';

interface ServeOptions extends StorageOptions, ServerOptions {
  readonly tlsCert?: string;
  readonly tlsKey?: string;
  readonly maps?: string;
}

const STOP_SIGNALS = ['SIGINT', 'SIGTERM'] as const;

function parseRate(text: string): number {
  if (/^\d{1,9}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('A rate is a whole number; 0 means no limit.');
}

function parseProxies(text: string): string {
  const isProxy = (entry: string): boolean =>
    entry === 'loopback' || isIP(entry.replace(/\/\d{1,3}$/, '')) !== 0;
  if (text.split(',').every((entry) => isProxy(entry.trim()))) return text;
  throw new InvalidArgumentError('Give addresses or ranges, such as loopback,10.0.0.0/8.');
}

const rateOption = (flag: string, what: string, preset: number): Option =>
  new Option(`${flag} <count>`, `${what}; 0 for no limit`).argParser(parseRate).default(preset);

export function addServeCommand(program: Command): void {
  const { userRate, addressRate, anonymousRate } = DEFAULT_RATES;
  withStorageOptions(program.command('serve'))
    .description('run the server: sync for desktops, and the OSM Notes API')
    .option('--port <number>', 'the port to listen on; 0 picks a free one', parsePort, DEFAULT_PORT)
    .option(
      '--host <address>',
      'the address to listen on; 0.0.0.0 for all',
      parseNonEmpty,
      DEFAULT_HOST,
    )
    .option(
      '--public-url <url>',
      'the address that it is reached at, for invites and links',
      parseUrl,
    )
    .option('--tls-cert <file>', 'serve HTTPS with this PEM certificate chain', parseNonEmpty)
    .option('--tls-key <file>', 'the certificate’s PEM private key', parseNonEmpty)
    .addOption(
      new Option('--trust-proxy [addresses]', 'believe the X-Forwarded headers of these proxies')
        .preset('loopback')
        .argParser(parseProxies),
    )
    .option(
      '--maps <dir>',
      'hand members the PMTiles and MBTiles files in this folder (default: maps in the data folder)',
      parseNonEmpty,
    )
    .option('--public-read', 'let anyone read notes through the Notes API')
    .option('--anonymous-notes', 'let anyone create notes through the Notes API')
    .addOption(rateOption('--user-rate', 'requests a minute from one user', userRate))
    .addOption(
      rateOption(
        '--address-rate',
        'requests a minute without a token from one address',
        addressRate,
      ),
    )
    .addOption(
      rateOption('--anonymous-rate', 'anonymous notes a minute from one address', anonymousRate),
    )
    .addOption(
      new Option('--log-level <level>', 'info logs every request')
        .choices(LOG_LEVELS)
        .default('warn'),
    )
    .action(serve);

  program
    .command('openapi')
    .description('print the OpenAPI description of the server’s routes, as JSON')
    .option('--public-url <url>', 'the server’s address, to name in it', parseUrl)
    .action(async ({ publicUrl }: { publicUrl?: string }) => {
      const { describeApi } = await import('../server/http/openapi');
      console.log(JSON.stringify(describeApi(publicUrl), null, 2));
    });
}

async function readTls({ tlsCert, tlsKey }: ServeOptions): Promise<ServerOptions['tls']> {
  if (!tlsCert && !tlsKey) return undefined;
  if (!tlsCert || !tlsKey) throw new Error('Give both --tls-cert and --tls-key, or neither.');
  try {
    const tls = { cert: await readFile(tlsCert), key: await readFile(tlsKey) };
    createSecureContext(tls);
    return tls;
  } catch (error) {
    throw new Error(
      `Cannot use --tls-cert and --tls-key (${messageOf(error)}). Give a PEM certificate and its key, without a passphrase.`,
      { cause: error },
    );
  }
}

/** The default folder need not exist, but one that was asked for must. */
async function findMaps({ maps, data }: ServeOptions): Promise<string | undefined> {
  if (maps === undefined) return data && join(data, 'maps');
  await readdir(maps).catch((error: unknown) => {
    throw new Error(`Cannot use --maps ${maps}. ${describeFileError(error)}`, { cause: error });
  });
  return maps;
}

async function serve(options: ServeOptions): Promise<void> {
  const settings = { ...options, ...storageFrom(options), tls: await readTls(options) };
  const mapsDir = await findMaps(options);
  const { startServer } = await import('../server/server');
  const server = await startServer({ ...settings, mapsDir, log: process.stderr });
  const stopped = stopSignal();
  console.log(`Cairn server listening on ${server.url}`);
  await stopped;
  await server.close();
}

/** Catches the first signal only, so that a second ends the process at once. */
function stopSignal(): Promise<void> {
  return new Promise((resolve) => {
    const stop = (): void => {
      for (const signal of STOP_SIGNALS) process.off(signal, stop);
      resolve();
    };
    for (const signal of STOP_SIGNALS) process.on(signal, stop);
  });
}
