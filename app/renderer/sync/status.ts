import type { Owner } from '../../shared/sync/owner';
import type { Problem } from './problem';
import type { Progress } from './pusher';

export type SyncStatus =
  | { readonly kind: 'no-team' }
  | { readonly kind: 'syncing'; readonly sending?: Progress; readonly receiving?: Progress }
  | { readonly kind: 'up-to-date' }
  | { readonly kind: 'stuck'; readonly problem: Problem }
  /** The server's history is another, and is being read to see what it lacks. */
  | { readonly kind: 'comparing'; readonly cause: Problem; readonly progress?: Progress }
  /** Sync waits for the user to say whether to send that back. */
  | {
      readonly kind: 'diverged';
      readonly cause: Problem;
      /** Whose the notes here are, if the server is another team's. */
      readonly otherTeam?: Owner;
      readonly missingNotes: number;
      readonly outdatedNotes: number;
    };

/** Whether a pull of several pages is under way. */
export const isReceiving = (status: SyncStatus): boolean =>
  status.kind === 'syncing' && status.receiving !== undefined;

/** Of several problems, the one that explains the others. */
export function foremostProblem(problems: Iterable<Problem>): Problem | undefined {
  const order: Problem['kind'][] = ['replaced', 'restored', 'signed-out', 'offline', 'failed'];
  return [...problems].sort((a, b) => order.indexOf(a.kind) - order.indexOf(b.kind))[0];
}
