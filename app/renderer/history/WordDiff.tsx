import { diffWordsWithSpace } from 'diff';
import { useMemo, type ReactNode } from 'react';

/** Past this many differing words a diff is slow to find and no help to read. */
const MAX_EDITS = 400;

/** A text with the words added since `from` marked, and those removed struck out. */
export function WordDiff({ from, to }: { from: string; to: string }): ReactNode {
  const pieces = useMemo(
    () =>
      diffWordsWithSpace(from, to, { maxEditLength: MAX_EDITS }) ?? [
        { value: from, removed: true, added: false },
        { value: to, removed: false, added: true },
      ],
    [from, to],
  );
  return pieces.map(({ value, added, removed }, index) => {
    if (added)
      return (
        <ins key={index} className="tone-good">
          {value}
        </ins>
      );
    return removed ? (
      <del key={index} className="tone-danger">
        {value}
      </del>
    ) : (
      value
    );
  });
}
