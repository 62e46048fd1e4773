import type { Exchange } from '../../shared/sync/protocol';

type Failure = Exclude<Exchange, { kind: 'reply' }>;

const FAILURES: readonly (readonly [RegExp, Failure['kind'], string])[] = [
  [
    /CLIENT_AUTH/,
    'blocked',
    'The server wants a client certificate, and this computer has none that it accepts. Ask your admin.',
  ],
  [
    /CERT_DATE/,
    'blocked',
    'The server’s certificate is out of date, or this computer’s clock is wrong.',
  ],
  [/CERT_COMMON_NAME/, 'blocked', 'The server’s certificate is for another name. Ask your admin.'],
  [/CERT/, 'blocked', 'This computer does not trust the server’s certificate. Ask your admin.'],
  [
    /SSL_(PROTOCOL|VERSION)/,
    'blocked',
    'No secure connection could be made. Ask your admin whether the server speaks https.',
  ],
  [
    /UNSAFE_PORT/,
    'blocked',
    'The server’s port is reserved for another service. Ask your admin to choose another.',
  ],
  [
    /BLOCKED|ACCESS_DENIED/,
    'blocked',
    'A firewall or policy on this computer blocks the connection.',
  ],
  [/PROXY|TUNNEL/, 'unreachable', 'The system’s proxy did not let the connection through.'],
  [/INTERNET_DISCONNECTED/, 'unreachable', 'This computer is not on a network.'],
  [/NAME_/, 'unreachable', 'The server’s name could not be looked up.'],
  [/CONNECTION_REFUSED/, 'unreachable', 'Nothing answers at the server’s address.'],
  [/TIMED_OUT/, 'unreachable', 'The server did not answer in time.'],
  [/RESET|CLOSED|EMPTY_RESPONSE|INCOMPLETE|MISMATCH/, 'unreachable', 'The connection broke off.'],
];

/** Takes only Chromium's code from the error, never its text. */
export function describeNetworkError(error: unknown): Failure {
  const code = /net::(ERR_[A-Z0-9_]+)/.exec(String(error))?.[1] ?? '';
  const known = FAILURES.find(([pattern]) => pattern.test(code));
  if (known) return { kind: known[1], reason: known[2] };
  return { kind: 'unreachable', reason: `The connection failed${code && ` (${code})`}.` };
}
