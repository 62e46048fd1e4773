/** A file that cannot be read as it is. The message is for people: the cause, then the way out. */
export class FormatError extends Error {
  override readonly name = 'FormatError';
}

export const cutShort = (line: number): FormatError =>
  new FormatError(`The file is cut short at line ${line}. Copy, download or export it again.`);
