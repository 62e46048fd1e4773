import { traceOf } from '../../shared/admin/trace';
import { ask } from '../bridge';

/** A failure to log must not be an error to log. */
export const logError = (error: unknown): void =>
  void ask('log.error', traceOf(error)).catch(() => undefined);

/** Logs what nobody caught, and the errors that React, the map and the store give to the console. */
export function logPageErrors(): void {
  window.addEventListener('error', ({ error }) => {
    // The browser's notices, such as that of a resize loop, come without one.
    if (error) logError(error);
  });
  window.addEventListener('unhandledrejection', ({ reason }) => logError(reason));
  for (const level of ['error', 'warn'] as const) {
    const print = console[level].bind(console);
    console[level] = (...parts: unknown[]): void => {
      print(...parts);
      for (const part of parts) if (part instanceof Error) logError(part);
    };
  }
}
