#!/usr/bin/env node
import { Command } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { addBackupCommands } from './backup';
import { describeFailure } from './cairn-failure';
import { addConvertCommand } from './convert';
import { addDesktopCommand } from './desktop';
import { addServeCommand } from './serve';
import { addTransferCommands } from './transfer';
import { addUserCommand } from './user';

const program = new Command('cairn')
  .description('Cairn’s sync server, file converter and editor')
  .version(manifest.version)
  .showHelpAfterError('Add --help to see how it is used.');
addServeCommand(program);
addUserCommand(program);
addBackupCommands(program);
addTransferCommands(program);
addConvertCommand(program);
addDesktopCommand(program);

program.parseAsync().catch((error: unknown) => {
  console.error(`error: ${describeFailure(error)}`);
  process.exitCode = 1;
});
