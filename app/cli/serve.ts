import type { Command } from 'commander';
import type { ServerOptions } from '../server/server';
import {
  dataOption,
  DEFAULT_HOST,
  DEFAULT_PORT,
  parseNonEmpty,
  parsePort,
  parseUrl,
} from './options';

const STOP_SIGNALS = ['SIGINT', 'SIGTERM'] as const;

export function addServeCommand(program: Command): void {
  program
    .command('serve')
    .description('run the sync server')
    .addOption(dataOption())
    .option('--port <number>', 'the port to listen on; 0 picks a free one', parsePort, DEFAULT_PORT)
    .option(
      '--host <address>',
      'the address to listen on; 0.0.0.0 for all',
      parseNonEmpty,
      DEFAULT_HOST,
    )
    .option('--public-url <url>', 'the address that desktops reach it at, for invites', parseUrl)
    .action(serve);
}

async function serve(options: ServerOptions): Promise<void> {
  const { startServer } = await import('../server/server');
  const server = await startServer({ ...options, log: process.stderr });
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
