import { existsSync } from 'node:fs';
import path from 'node:path';
import type { Command } from 'commander';
import { parseNonEmpty } from './options';

export function addDesktopCommand(program: Command): void {
  program
    .command('desktop')
    .description('open the editor; the first run downloads Electron, which gets any other flags')
    .argument('[FILE...]', 'files to open or import')
    .option('--profile <dir>', 'the folder of the notes and settings', parseNonEmpty)
    .allowUnknownOption()
    .action(openDesktop);
}

async function openDesktop(rest: string[], { profile }: { profile?: string }): Promise<void> {
  // The built command lies in the app's folder, beside the editor.
  const app = path.dirname(import.meta.dirname);
  if (!['main/main.cjs', 'renderer/index.html'].every((file) => existsSync(path.join(app, file))))
    throw new Error(
      `The editor is missing from ${app}. Install Cairn again or, in a checkout, run “npm run build”.`,
    );
  const { runDesktop } = await import('../../build/runtime/foreground');
  const args = profile === undefined ? rest : [`--profile=${profile}`, ...rest];
  process.exitCode = await runDesktop(args, { app });
}
