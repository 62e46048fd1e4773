import { PlainError } from '../failure';
import { describeNetworkError } from '../team/network-errors';

export type Fetch = (url: string, init?: RequestInit) => Promise<Response>;

/** No reply came, or it broke off. */
export class NetworkError extends PlainError {
  constructor(
    message: string,
    /** Waiting will not mend it, as with an untrusted certificate. */
    readonly isBlocked = false,
  ) {
    super(message);
  }
}

/** The other side said nothing for too long. */
export class Silence extends NetworkError {}

/**
 * Gives up when the headers, or the next piece of the body, take longer than `seconds`. That
 * includes the upload, so send large bodies in pieces. A caller's own abort is thrown as it is.
 */
export const patiently =
  (fetch: Fetch, seconds: number): Fetch =>
  async (url, init = {}) => {
    const stalled = new AbortController();
    const signal = AbortSignal.any([stalled.signal, ...(init.signal ? [init.signal] : [])]);
    const wait = async <T>(work: () => Promise<T>): Promise<T> => {
      const timer = setTimeout(() => stalled.abort(), seconds * 1000);
      try {
        return await work();
      } catch (error) {
        init.signal?.throwIfAborted();
        if (stalled.signal.aborted) throw new Silence(`No answer came for ${seconds} s.`);
        const { kind, reason } = describeNetworkError(error);
        throw new NetworkError(reason, kind === 'blocked');
      } finally {
        clearTimeout(timer);
      }
    };
    const response = await wait(() => fetch(url, { ...init, signal }));
    const reader = response.body?.getReader();
    if (!reader || [204, 205, 304].includes(response.status)) return response;
    const body = new ReadableStream<Uint8Array>({
      async pull(controller): Promise<void> {
        const next = await wait(() => reader.read());
        if (next.done) controller.close();
        else controller.enqueue(next.value);
      },
      cancel: () => stalled.abort(),
    });
    return new Response(body, { status: response.status, headers: response.headers });
  };
