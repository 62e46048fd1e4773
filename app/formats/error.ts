import type { Candidate, LayerSummary, Need, TableLayout } from '../shared/exchange/options';

/** What the user could answer to have the file read, and what is known of its table so far. */
export interface Question {
  readonly need?: Need;
  readonly table?: TableLayout;
  readonly layers?: readonly LayerSummary[];
  readonly candidates?: readonly Candidate[];
}

/** A file that cannot be read as it is. The message is for people: the cause, then the way out. */
export class FormatError extends Error {
  override readonly name = 'FormatError';

  constructor(
    message: string,
    readonly question: Question = {},
  ) {
    super(message);
  }
}

export const cutShort = (line: number): FormatError =>
  new FormatError(`The file is cut short at line ${line}. Copy, download or export it again.`);
