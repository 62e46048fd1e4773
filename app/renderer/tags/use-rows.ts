import { useState } from 'react';

export interface Row {
  /** Outlasts a rename, so that the row keeps its place and its focus. */
  readonly id: number;
  readonly key: string;
}

interface Rows {
  readonly rows: readonly Row[];
  readonly rename: (from: string, to: string) => void;
}

/** Rows for the given keys: sorted at first, then holding still, with new keys at the end. */
export function useRows(keys: readonly string[]): Rows {
  const [known, setKnown] = useState<readonly Row[]>([]);
  const knownKeys = new Set(known.map((row) => row.key));
  const added = keys.filter((key) => !knownKeys.has(key));
  const nextId = (known.at(-1)?.id ?? 0) + 1;
  const all = [...known, ...added.map((key, index) => ({ id: nextId + index, key }))];
  if (added.length > 0) setKnown(all);
  const present = new Set(keys);
  return {
    rows: all.filter((row) => present.has(row.key)),
    rename: (from, to) => {
      setKnown((rows) =>
        rows
          .filter((row) => row.key !== to)
          .map((row) => (row.key === from ? { ...row, key: to } : row)),
      );
    },
  };
}
