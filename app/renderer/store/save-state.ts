import { messageOf } from '../../shared/notes/text';

export type SaveState =
  | { readonly kind: 'saved' }
  | { readonly kind: 'saving' }
  | { readonly kind: 'failed'; readonly reason: string };

export function describeStorageError(error: unknown): string {
  const message = messageOf(error);
  const full = /quota|no.?space|disk.full|full.disk/i.test(
    `${error instanceof Error ? error.name : ''} ${message}`,
  );
  return full ? 'The disk is full. Free some space.' : message;
}
