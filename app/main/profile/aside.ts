import { randomUUID } from 'node:crypto';

/** A new name under which to keep a damaged file. */
export const asidePath = (path: string): string =>
  `${path}.damaged-${new Date().toISOString().slice(0, 10)}-${randomUUID().slice(0, 8)}`;
