export const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export const messageOf = (error: unknown): string =>
  error instanceof Error ? error.message : String(error);

/** Runs the body of a script, which fails with a message and no stack trace. */
export function runScript(body: () => Promise<void>): void {
  body().catch((error: unknown) => {
    console.error(messageOf(error));
    process.exit(1);
  });
}
