import type { Transport } from '../../app/renderer/sync/server-client';
import type { Exchange, SyncRoute } from '../../app/shared/sync/protocol';
import type { Clock } from './clock';
import type { Ledger } from './ledger';
import type { Random } from './random';
import { UNREACHABLE, type Server } from './server';

export const MISHAPS = ['drop request', 'drop reply', 'repeat', 'delay', 'late', 'portal'] as const;
export type Mishap = (typeof MISHAPS)[number];

const PORTAL: Exchange = { kind: 'reply', status: 200, body: '<html>Sign in</html>' };

/** The network between one client and the server. */
export class Link {
  online = true;
  /** Each befalls the next request on its route. */
  mishaps: { route: SyncRoute; mishap: Mishap }[] = [];

  constructor(
    private readonly name: string,
    private readonly server: Server,
    private readonly clock: Clock,
    private readonly ledger: Ledger,
    private readonly random: Random,
  ) {}

  /** A request that is given up still travels on. */
  readonly transport: Transport = (route, body, signal) =>
    new Promise((resolve, reject) => {
      const giveUp = (): void => resolve(UNREACHABLE);
      signal.addEventListener('abort', giveUp);
      this.carry(route, body, signal)
        .then(resolve, reject)
        .finally(() => signal.removeEventListener('abort', giveUp));
    });

  private async carry(route: SyncRoute, json: string, signal: AbortSignal): Promise<Exchange> {
    const { clock, random } = this;
    const body = JSON.parse(json) as object;
    if (route === 'pull')
      Object.assign(body, { limit: 1 + random.below(random.next() < 0.4 ? 2 : 20) });
    const deliver = (): Promise<Exchange> => this.server.answer(this.name, route, body, signal);
    const wasOnline = this.online;
    const mishap = wasOnline ? this.takeMishap(route) : undefined;
    const travel = (): Promise<void> =>
      clock.delay(1 + random.below(mishap === 'delay' ? 400 : 20));

    await travel();
    if (!wasOnline || mishap === 'drop request') return UNREACHABLE;
    if (mishap === 'portal') return PORTAL;
    if (mishap === 'repeat' || mishap === 'late') void clock.delay(random.below(800)).then(deliver);
    if (mishap === 'late') return UNREACHABLE;
    this.ledger.count(route);
    const reply = await deliver();
    await travel();
    return this.online && mishap !== 'drop reply' ? reply : UNREACHABLE;
  }

  private takeMishap(route: SyncRoute): Mishap | undefined {
    const index = this.mishaps.findIndex((planned) => planned.route === route);
    const mishap = index < 0 ? undefined : this.mishaps.splice(index, 1)[0]?.mishap;
    if (mishap) this.ledger.count(mishap);
    return mishap;
  }
}
