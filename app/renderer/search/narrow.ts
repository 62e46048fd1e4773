import { parseQuery } from '../../shared/query/parse';
import type { Workspace } from '../workspace/workspace';

/** Adds a term to the search, which every result must then match as well. */
export function narrowSearch(workspace: Workspace, term: string): void {
  const query = workspace.state.query.trim();
  if (` ${query} `.includes(` ${term} `) && !hasLooseOr(query)) return;
  workspace.update({ query: `${hasLooseOr(query) ? `(${query})` : query} ${term}`.trim() });
}

function hasLooseOr(query: string): boolean {
  try {
    return parseQuery(query).kind === 'or';
  } catch {
    return false;
  }
}
