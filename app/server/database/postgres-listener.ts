import pg from 'pg';
import { IN_USE } from './database';

const RETRY_MILLISECONDS = 500;
const PING_MILLISECONDS = 10_000;

export interface ListenerOptions {
  readonly config: pg.ClientConfig;
  /** Tells this set of tables from others in the same database. */
  readonly key: number;
  readonly alone: boolean;
  /** The payload is undefined after a gap, in which anything may have happened. */
  readonly onNotice: (payload: string | undefined) => void;
}

export const channelOf = (key: number): string => `cairn_${key}`;

/**
 * The connection that hears of other processes' commits. It also holds an advisory lock, by which a
 * restore can tell that the database is in use.
 */
export class Listener {
  private client: pg.Client | undefined;
  private timer: NodeJS.Timeout | undefined;
  private closed = false;

  constructor(private readonly options: ListenerOptions) {}

  async connect(): Promise<void> {
    const { config, key, alone, onNotice } = this.options;
    const client = new pg.Client({ ...config, query_timeout: PING_MILLISECONDS });
    client.on('error', () => this.replace(client));
    client.on('notification', ({ payload }) => onNotice(payload));
    try {
      await client.connect();
      const lock = alone ? 'pg_try_advisory_lock' : 'pg_try_advisory_lock_shared';
      const { rows } = await client.query<{ held: boolean }>(`select ${lock}(${key}) as held`);
      if (!rows[0]?.held)
        throw new Error(alone ? IN_USE : 'it is being restored. Try again afterwards');
      await client.query(`listen ${channelOf(key)}`);
    } catch (error) {
      await client.end();
      throw error;
    }
    if (this.closed) return client.end();
    this.client = client;
    // A connection that a firewall has dropped says nothing until it is used.
    const ping = (): void => void client.query('select 1').catch(() => this.replace(client));
    this.timer = setInterval(ping, PING_MILLISECONDS).unref();
  }

  async close(): Promise<void> {
    this.closed = true;
    clearTimeout(this.timer);
    await this.client?.end();
  }

  private replace(client: pg.Client): void {
    if (client !== this.client || this.closed) return;
    this.client = undefined;
    clearTimeout(this.timer);
    void client.end();
    this.reconnect();
  }

  private reconnect(): void {
    this.connect().then(
      () => this.options.onNotice(undefined),
      () => {
        if (!this.closed) this.timer = setTimeout(() => this.reconnect(), RETRY_MILLISECONDS);
      },
    );
  }
}
