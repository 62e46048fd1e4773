import { messageOf } from '../app/shared/notes/text';

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const FIRST_PARENT = process.ppid;

/** Runs the body of a script, which fails with a message and no stack trace. */
export function runScript(body: () => Promise<void>): void {
  body().catch((error: unknown) => {
    console.error(messageOf(error));
    process.exit(1);
  });
}

/**
 * Reports the signals that ask a script to stop. npm passes them only to the shell that it runs the
 * script in, and Debian's ends without passing them on, so under npm losing the parent counts as
 * SIGTERM.
 */
export function onStop(listener: (signal: NodeJS.Signals) => void): void {
  for (const signal of STOP_SIGNALS) process.on(signal, listener);
  if (!process.env.npm_lifecycle_event) return;
  const watch = setInterval(() => {
    if (process.ppid === FIRST_PARENT) return;
    clearInterval(watch);
    listener('SIGTERM');
  }, 200).unref();
}
