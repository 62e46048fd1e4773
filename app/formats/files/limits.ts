import { FormatError } from '../error';

/** How the caller follows and stops a reading. */
export interface Watch {
  readonly signal?: AbortSignal;
  readonly onProgress?: (fraction: number) => void;
}

const MAX_BYTES = 16e9;
/** Real notes pack to between a fifth and a fiftieth. */
const MAX_RATIO = 200;
const ANY_RATIO_BYTES = 64e6;

export function checkSize(bytes: number): void {
  if (bytes > MAX_BYTES)
    throw new FormatError('The file holds more than 16 GB. Split it into smaller files.');
}

export function checkUnpacked(unpacked: number, packed: number): void {
  if (unpacked > ANY_RATIO_BYTES && unpacked > packed * MAX_RATIO)
    throw new FormatError(
      `The file unpacks to over ${MAX_RATIO} times its size, which real notes do not. If you trust it, unpack it and choose the file inside.`,
    );
  checkSize(unpacked);
}

export const damagedArchive = (kind: string): FormatError =>
  new FormatError(
    `The ${kind} archive is cut short or damaged. Copy, download or export it again.`,
  );
