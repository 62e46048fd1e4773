import type { Owner } from '../../shared/sync/owner';

/** Names a team other than the joined one, for the middle of a sentence. */
export function describeOtherTeam({ url }: Owner, joined: Pick<Owner, 'url'> | null): string {
  if (url === undefined) return 'an earlier team';
  return url === joined?.url ? `the server that used to be at ${url}` : `the team at ${url}`;
}
