import type { ChangeHeader } from '../../shared/changes/header';
import { partId } from '../store/change-log';
import type { Database } from '../store/database';
import type { Outbox } from '../store/outbox';

/**
 * The backup's changes, and after them the unsent ones that it lacks. These keep their `order`,
 * which the journal has too, so it is the backup's that make room.
 */
export function mergeHeaders(
  restored: readonly ChangeHeader[],
  unsent: readonly ChangeHeader[],
): ChangeHeader[] {
  const inBackup = new Set(restored.map(({ id }) => id));
  const present = new Map(unsent.map((header) => [header.id, header]));
  const later = unsent.filter(({ id }) => !inBackup.has(id));
  // What is sent back to a server goes before everything, and stays there.
  const first = later.find(({ kind }) => kind !== 'resend')?.order ?? Infinity;
  const last = restored.reduce((most, { order }) => Math.max(most, order), -Infinity);
  const shift = Math.max(0, last - first + 1);
  const earlier = restored.map((header) => ({
    ...(present.get(header.id) ?? header),
    order: header.order - shift,
  }));
  return [...earlier, ...later].sort((a, b) => a.order - b.order);
}

/** Writes the headers of a store that is being restored, with the unsent changes of `outbox` if given. */
export async function storeChanges(
  { changes, parts }: Database,
  restored: readonly ChangeHeader[],
  outbox?: Outbox,
): Promise<void> {
  const unsent = outbox?.headers.filter(({ state }) => state !== 'confirmed') ?? [];
  for (const header of unsent)
    for (const [index, part] of (await outbox?.readParts(header))?.entries() ?? [])
      await parts.write([[partId(header.id, index), part]]);
  const headers = mergeHeaders(restored, unsent);
  await changes.write(headers.map((header) => [header.id, JSON.stringify(header)]));
}
