import type { Send } from '../team/exchange';
import type { Log } from './log';

const FINE = 'HTTP 200';

/** Logs when a sync route begins to fail, fails in another way, or works again. Never a body. */
export function loggedSend(send: Send, log: Log): Send {
  const outcomes = new Map<string, string>();
  return async (to, route, body, signal) => {
    const exchange = await send(to, route, body, signal);
    const outcome = exchange.kind === 'reply' ? `HTTP ${exchange.status}` : exchange.reason;
    if (!signal?.aborted && outcome !== (outcomes.get(route) ?? FINE)) {
      outcomes.set(route, outcome);
      log.write('server', `${route}: ${outcome}`);
    }
    return exchange;
  };
}
