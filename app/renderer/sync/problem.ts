import { describeStorageError } from '../store/save-state';

/** Why syncing is not going on. `restored` and `replaced` wait for the user; the rest are retried. */
export interface Problem {
  readonly kind: 'offline' | 'failed' | 'signed-out' | 'restored' | 'replaced';
  readonly reason: string;
}

export class SyncError extends Error {
  constructor(
    readonly problem: Problem,
    /** The server's error code, when it gave one. */
    readonly code?: string,
  ) {
    super(problem.reason);
  }
}

export const toProblem = (error: unknown): Problem =>
  error instanceof SyncError
    ? error.problem
    : {
        kind: 'failed',
        reason: `This computer could not store what was synced. ${describeStorageError(error)}`,
      };

export const isDivergence = (problem: Problem): boolean =>
  problem.kind === 'restored' || problem.kind === 'replaced';
