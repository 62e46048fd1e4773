/** Old clients put a note's whole text in the URL. */
export const MAX_HEADER_BYTES = 256 * 1024;

/** Room for the longest text, with every character percent-encoded. */
export const MAX_API_BODY_BYTES = 2 * 1024 * 1024;

export const MAX_REQUEST_SECONDS = 900;

/** Each is a count for one minute in one process; 0 is no limit. */
export interface Rates {
  /** Requests by one user. */
  readonly userRate: number;
  /** Requests without a valid token from one address. */
  readonly addressRate: number;
  /** Anonymous notes from one address. */
  readonly anonymousRate: number;
}

export const DEFAULT_RATES: Rates = { userRate: 30_000, addressRate: 6000, anonymousRate: 60 };
