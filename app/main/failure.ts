import { FormatError } from '../formats/error';
import { describeFileError } from '../formats/files/errors';

/** An error whose message is written for people, and holds no path and no token. */
export class PlainError extends Error {}

export const codeOf = (error: unknown): unknown =>
  error instanceof Error && 'code' in error ? error.code : undefined;

const listeners = new Set<(error: unknown) => void>();

/** Hears of every error that was not foreseen, or that nobody waited for. */
export const onFailure = (listener: (error: unknown) => void): void => void listeners.add(listener);

/** For background work that nobody waits for. */
export function logFailure(error: unknown): void {
  console.error(error);
  for (const listener of listeners) listener(error);
}

/** The words that the renderer may see. Other errors' messages can hold paths, so they stay here. */
export function describeFailure(error: unknown): string {
  if (error instanceof PlainError || error instanceof FormatError) return error.message;
  if (/^E[A-Z]+$/.test(String(codeOf(error)))) {
    for (const listener of listeners) listener(error);
    return describeFileError(error);
  }
  logFailure(error);
  return 'Cairn met an unexpected error. Try again, and restart Cairn if it comes back.';
}
