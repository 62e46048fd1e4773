import type { Managed, UpdateState } from '../../shared/admin/bridge';

export const whileBroken = ({ isRemembered }: Managed): string =>
  isRemembered
    ? 'Its last good settings stay in force.'
    : 'Until it is mended, all that it could lock is locked.';

export function describeUpdate(state: UpdateState | null, version: string): string {
  if (!state) return 'Checking…';
  if (state.kind === 'failed') return `The last check failed. ${state.reason}`;
  return state.kind === 'current'
    ? `Cairn ${version} is up to date.`
    : `Cairn ${state.release.version} is available. You have ${version}.`;
}
