import { Command } from 'commander';
import { vi } from 'vitest';

/** Runs a command without starting a process, and gives what it printed. A failure rejects. */
export async function runCommand(addCommands, ...args) {
  vi.stubEnv('CAIRN_DATABASE_URL', undefined);
  const log = vi.spyOn(console, 'log').mockImplementation(() => undefined);
  try {
    const program = new Command().exitOverride();
    addCommands(program);
    await program.parseAsync(args, { from: 'user' });
    return log.mock.calls.join('\n');
  } finally {
    log.mockRestore();
    vi.unstubAllEnvs();
  }
}
