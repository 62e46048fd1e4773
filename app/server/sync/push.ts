import { setImmediate } from 'node:timers/promises';
import { Refusal } from '../../shared/changes/change';
import { VIEWER_REASON } from '../../shared/changes/permissions';
import { describeIssue } from '../../shared/changes/schema';
import { pushedChangeSchema, type PushRequest, type PushResult } from '../../shared/sync/protocol';
import type { Queries } from '../database/tables';
import type { Environment } from '../environment';
import { loggedChanges, type commitChange } from '../notes/commit';
import type { User } from '../users/users';
import { dropParts, missingParts, readParts } from './staging';

const CHANGES_PER_TURN = 25;

/** All of a push shares one transaction, and so one flush to disk. */
export async function pushChanges(
  db: Queries,
  user: User,
  changes: PushRequest['changes'],
  environment: Environment,
  commit: typeof commitChange,
): Promise<PushResult[]> {
  const logged = await loggedChanges(
    db,
    changes.map(({ id }) => id),
  );
  const results: PushResult[] = [];
  for (const change of changes) {
    const result: PushResult = logged.has(change.id)
      ? { id: change.id, outcome: 'applied' }
      : await pushChange(db, user, change, environment, commit);
    results.push(result);
    if (result.outcome === 'incomplete') break;
    if (result.outcome === 'applied') logged.add(change.id);
    if (results.length % CHANGES_PER_TURN === 0) await setImmediate();
  }
  return results;
}

async function pushChange(
  db: Queries,
  user: User,
  input: PushRequest['changes'][number],
  environment: Environment,
  commit: typeof commitChange,
): Promise<PushResult> {
  const { id } = input;
  const resultOf = (refusal: Refusal | null): PushResult =>
    refusal
      ? { id, outcome: 'refused', code: refusal.code, reason: refusal.reason }
      : { id, outcome: 'applied' };
  const invalid = (fault: string): PushResult =>
    resultOf(new Refusal('invalid', `The change is not valid (${fault}).`));

  // Before the parts are asked for, which spares a viewer the upload.
  if (user.role === 'viewer') return resultOf(new Refusal('forbidden', VIEWER_REASON));
  const parsed = pushedChangeSchema.safeParse(input);
  if (!parsed.success) return invalid(describeIssue(parsed.error));
  const { edits, parts: count, ...info } = parsed.data;
  if (count === undefined)
    return resultOf(await commit(db, user, { ...info, parts: [edits] }, environment));
  if (edits !== undefined) return invalid('it has both edits and parts');

  const missing = await missingParts(db, user.key, id, count);
  if (missing.length > 0) return { id, outcome: 'incomplete', missing };
  const parts = readParts(db, user.key, id, count);
  const refusal = await commit(db, user, { ...info, parts }, environment);
  await dropParts(db, user.key, id);
  return resultOf(refusal);
}
