import { setTimeout as wait } from 'node:timers/promises';
import type { Report } from '../../shared/gps/fix';
import { elapsedSince, instant } from '../../shared/gps/time';
import { describeFailure } from '../failure';

/** Reads one connection's bytes. Null if they held nothing that it understands. */
export type Decode = (bytes: Buffer) => Report[] | null;

/** One way of reaching a receiver. */
export interface Line {
  /** Ends or throws when the receiver goes away, and when `signal` is aborted. */
  open(signal: AbortSignal): AsyncIterable<Buffer>;
  newDecoder(): Decode;
  /** What to say when nothing arrives, and when nothing that arrives can be read. */
  readonly silent: string;
  readonly garbled: string;
}

export interface Listener {
  /** The receiver is understood, whether or not it tells of a position. */
  heard(reports: readonly Report[]): void;
  failed(problem: string): void;
}

export interface Patience {
  readonly silence: number;
  /** The wait before the first retry, which doubles up to `MAX_BACKOFF` times that. */
  readonly retry: number;
}

const PATIENCE: Patience = { silence: 12_000, retry: 1000 };
const MAX_BACKOFF = 4;
/** A receiver that falls silent may leave this many bytes of a sentence unfinished. */
const HALF_SENTENCE = 60;

/** Listens to a receiver until `signal` is aborted, and connects again whenever it is lost. */
export async function keepListening(
  line: Line,
  listener: Listener,
  signal: AbortSignal,
  { silence, retry }: Patience = PATIENCE,
): Promise<void> {
  let backoff = 1;
  const heard = (reports: readonly Report[]): void => {
    backoff = 1;
    listener.heard(reports);
  };
  while (!signal.aborted) {
    const problem = await listenOnce(line, heard, signal, silence);
    if (problem === null) return;
    listener.failed(problem);
    await wait(retry * backoff, undefined, { signal }).catch(() => undefined);
    backoff = Math.min(backoff * 2, MAX_BACKOFF);
  }
}

/** Returns why the connection ended, or null if it was told to. */
async function listenOnce(
  line: Line,
  heard: Listener['heard'],
  stopped: AbortSignal,
  silence: number,
): Promise<string | null> {
  const ending = new AbortController();
  const end = (): void => ending.abort();
  stopped.addEventListener('abort', end);
  const watchdog = setTimeout(end, silence);
  const decode = line.newDecoder();
  let heardAt = instant();
  let unread = 0;
  let problem = 'The receiver closed the connection.';
  try {
    for await (const bytes of line.open(ending.signal)) {
      // What waited in a buffer while the computer slept would pass for new.
      if (elapsedSince(heardAt) > silence) end();
      if (ending.signal.aborted) break;
      const reports = decode(bytes);
      unread = reports ? 0 : unread + bytes.length;
      if (!reports) continue;
      heardAt = instant();
      watchdog.refresh();
      heard(reports);
    }
  } catch (error) {
    if (!ending.signal.aborted) problem = describeFailure(error);
  } finally {
    clearTimeout(watchdog);
    stopped.removeEventListener('abort', end);
  }
  if (stopped.aborted) return null;
  if (!ending.signal.aborted) return problem;
  return unread > HALF_SENTENCE ? line.garbled : line.silent;
}
