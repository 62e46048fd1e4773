import { STATUS_CODES } from 'node:http';
import { reply, type OsmRequest, type Reply } from './http';

/** A predicate, or a method and route such as `POST /notes/ID/comment` or `GET /notes/search`. */
export type Match = string | ((request: OsmRequest) => boolean);

export interface FaultOptions {
  /** How many matching requests it strikes. Default: 1. `Infinity` lasts until `clear()`. */
  times?: number;
}

export interface AnswerOptions extends FaultOptions {
  /** The `Retry-After` header: seconds, or an HTTP date. Default: none. */
  retryAfter?: number | string;
  /** Handle the request first, and send the error in place of its reply. */
  afterSaving?: boolean;
}

export interface Hold {
  /** Settles when the first request is being held. */
  arrived: Promise<OsmRequest>;
  /** Lets the held requests go on, even if their client has left, and holds no more. */
  release: () => void;
}

export type Outcome = Reply | 'lost' | 'dropped';
type Strike = (request: OsmRequest, proceed: () => Promise<Outcome>) => Promise<Outcome>;

interface Fault {
  match: Match;
  left: number;
  strike: Strike;
}

const matches = (match: Match, request: OsmRequest): boolean =>
  typeof match === 'string' ? match === `${request.method} ${request.route}` : match(request);

/**
 * Trouble for the next requests that match. Failures queue up: a request meets only the first
 * `loseReply`, `drop` or `answer` that matches it, and also every matching `before` and `hold`.
 */
export class Faults {
  private failures: Fault[] = [];
  private pauses: Fault[] = [];
  private releases: (() => void)[] = [];

  /** Saves the request, then cuts the connection without a reply. */
  loseReply(match: Match, { times = 1 }: FaultOptions = {}): void {
    const strike: Strike = (_request, proceed) => proceed().then(() => 'lost');
    this.failures.push({ match, left: times, strike });
  }

  /** Cuts the connection and saves nothing. To the client it looks just like `loseReply`. */
  drop(match: Match, { times = 1 }: FaultOptions = {}): void {
    this.failures.push({ match, left: times, strike: () => Promise.resolve('dropped') });
  }

  /** Answers with an error such as 408, 429, 500, 503 or 509. */
  answer(match: Match, status: number, options: AnswerOptions = {}): void {
    const { times = 1, retryAfter, afterSaving = false } = options;
    const strike: Strike = async (_request, proceed) => {
      if (afterSaving) await proceed();
      const text = STATUS_CODES[status] ?? 'Error';
      const error = reply('text/plain', text, status);
      error.headers.error = text;
      if (retryAfter !== undefined) error.headers['retry-after'] = String(retryAfter);
      return error;
    };
    this.failures.push({ match, left: times, strike });
  }

  /** Runs just before the request is handled, for instance to close its note meanwhile. */
  before(
    match: Match,
    callback: (request: OsmRequest) => unknown,
    { times = 1 }: FaultOptions = {},
  ): void {
    const strike: Strike = async (request, proceed) => {
      await callback(request);
      return proceed();
    };
    this.pauses.push({ match, left: times, strike });
  }

  /** Keeps the request waiting until released; with `afterSaving`, only its reply. */
  hold(match: Match, options: FaultOptions & { afterSaving?: boolean } = {}): Hold {
    let announce: (request: OsmRequest) => void;
    let open: () => void;
    const arrived = new Promise<OsmRequest>((resolve) => (announce = resolve));
    const released = new Promise<void>((resolve) => (open = resolve));
    const strike: Strike = async (request, proceed) => {
      const saved = options.afterSaving ? await proceed() : undefined;
      announce(request);
      await released;
      return saved ?? proceed();
    };
    const fault = { match, left: options.times ?? 1, strike };
    const release = (): void => {
      fault.left = 0;
      open();
    };
    this.pauses.push(fault);
    this.releases.push(release);
    return { arrived, release };
  }

  /** How many faults have yet to strike all their times: 0 shows that a test met its trouble. */
  get pending(): number {
    return [...this.failures, ...this.pauses].filter(({ left }) => left > 0).length;
  }

  /** Forgets all faults and releases what is held. */
  clear(): void {
    for (const release of this.releases) release();
    [this.failures, this.pauses, this.releases] = [[], [], []];
  }

  /** For the site: takes a request through the faults that are due, to its handler. */
  pass(request: OsmRequest, handle: () => Reply): Promise<Outcome> {
    const isDue = ({ left, match }: Fault): boolean => left > 0 && matches(match, request);
    const due = [...this.pauses.filter(isDue), ...this.failures.filter(isDue).slice(0, 1)];
    for (const fault of due) fault.left -= 1;
    const step = (index: number): Promise<Outcome> =>
      due[index]?.strike(request, () => step(index + 1)) ?? Promise.resolve(handle());
    return step(0);
  }
}
