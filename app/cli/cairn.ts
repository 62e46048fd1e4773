#!/usr/bin/env node
import { Command } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { messageOf } from '../shared/notes/text';
import { addBackupCommands } from './backup';
import { addConvertCommand } from './convert';
import { addServeCommand } from './serve';
import { addTransferCommands } from './transfer';
import { addUserCommand } from './user';

const program = new Command('cairn')
  .description('Cairn’s sync server and file converter')
  .version(manifest.version)
  .showHelpAfterError('Add --help to see how it is used.');
addServeCommand(program);
addUserCommand(program);
addBackupCommands(program);
addTransferCommands(program);
addConvertCommand(program);

program.parseAsync().catch((error: unknown) => {
  console.error(`error: ${messageOf(error)}`);
  process.exitCode = 1;
});
