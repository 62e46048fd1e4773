import { open } from 'node:fs/promises';

export type BackupKind = 'desktop' | 'server';

/**
 * Both kinds open with the line “cairn-backup N”, and each counts its own formats. What tells them
 * apart is how the first entry begins: a server's with its length in digits, a desktop's with a zero byte.
 */
export function backupKindOf(start: Buffer): BackupKind | undefined {
  const next = /^cairn-backup \d+\n(.)/s.exec(start.toString('latin1', 0, 32))?.[1];
  if (next === '\0') return 'desktop';
  return next !== undefined && /\d/.test(next) ? 'server' : undefined;
}

export async function backupKindAt(path: string): Promise<BackupKind | undefined> {
  const file = await open(path, 'r');
  const { buffer, bytesRead } = await file.read(Buffer.alloc(32)).finally(() => file.close());
  return backupKindOf(buffer.subarray(0, bytesRead));
}

/** For someone who has given a backup to what cannot read it. */
export const WHERE_TO_RESTORE: Record<BackupKind, string> = {
  desktop: 'This is a desktop’s backup. Restore it in the app, under File → Back Up and Restore.',
  server: 'This is a server’s backup. An admin restores it on the server, with “cairn restore”.',
};
