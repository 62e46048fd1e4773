import type { Queries } from './tables';

const erasing = new WeakSet<Queries>();

/** Asks that what this transaction deleted also leave the engine's log, where it can do that. */
export const markErasure = (db: Queries): void => void erasing.add(db);

export const hasErased = (db: Queries): boolean => erasing.has(db);
