import { FormatError } from '../error';

const MAX_DEPTH = 100;
const MAX_RUN_LENGTH = 16_000_000;
const MAX_HELD = 100_000_000;

export function checkDepth(depth: number, line: number): void {
  if (depth > MAX_DEPTH)
    throw new FormatError(
      `The file nests more than ${MAX_DEPTH} levels deep at line ${line}. Check that it is a file of notes.`,
    );
}

/** `length` is how much a parser has been fed since it last finished anything. */
export function checkRun(length: number, line: number): void {
  if (length > MAX_RUN_LENGTH)
    throw new FormatError(
      `A single value runs past 16 million characters at line ${line}. Shorten it, or look for a missing quote.`,
    );
}

/** `weight` is roughly the characters of what a parser holds of a feature that has not ended. */
export function checkHeld(weight: number, line: number): void {
  if (weight > MAX_HELD)
    throw new FormatError(
      `A single feature or list runs past about 100 MB at line ${line}. Simplify it, or split the file.`,
    );
}
