import { addUser } from '../../../app/server/users/users';
import { formatCount } from '../../../app/shared/notes/text';
import { hasPostgres, NO_POSTGRES, startPostgres } from '../../../build/postgres/cluster';
import { runSql } from '../../../build/postgres/schema';
import { ensureBuilt } from '../../support/built';
import { LIVE_CLIENTS, timeLiveClients } from './live';
import { growTenfold, timeSearches } from './search';
import { Client, withSite } from './site';
import { creationOf, retaggingOf } from './workload';
import { CHANGE_EDITS, timeWrites, WRITER, type Rates } from './writes';

/** As one would set up a database host with a few gigabytes. Commits are flushed, as by default. */
const POSTGRES_SETTINGS = { shared_buffers: '2GB', max_wal_size: '8GB' };

const whole = (value: number): string => formatCount(Math.round(value));

const wholePushes = (count: number): number => Math.ceil(count / CHANGE_EDITS) * CHANGE_EDITS;

function printRates(what: string, { pushed, bare }: Rates): void {
  const share = (pushed / bare).toFixed(2);
  console.log(`  ${what}: ${whole(pushed)} a second; bare inserts ${whole(bare)}; share ${share}`);
}

async function benchDatabase(notes: number, postgresUrl?: string): Promise<void> {
  console.log(postgresUrl ? 'PostgreSQL' : 'SQLite');
  await withSite(postgresUrl, 1, async ({ database, urls: [url = ''] }) => {
    const target = {
      database,
      postgresUrl,
      client: new Client(url, await addUser(database, WRITER)),
    };
    const edits = wholePushes(notes * 0.4);
    printRates(`${whole(notes)} new notes`, await timeWrites(target, notes, creationOf));
    printRates(`${whole(edits)} tag edits`, await timeWrites(target, edits, retaggingOf));

    const search = async (): Promise<Map<string, number>> => {
      // What autovacuum would do within a minute or so, but in the middle of the timing.
      if (postgresUrl) await runSql(postgresUrl, 'vacuum analyze');
      return timeSearches(database);
    };
    const small = await search();
    await growTenfold(database, postgresUrl !== undefined);
    for (const [name, large] of await search()) {
      const before = small.get(name) ?? NaN;
      console.log(
        `  p95 of search by ${name}: ${before.toFixed(1)} ms at ${whole(notes)} notes, ` +
          `${large.toFixed(1)} ms at ${whole(notes * 10)}; ${(large / before).toFixed(1)}×`,
      );
    }
  });
  const processes = postgresUrl ? 2 : 1;
  const { expected, lost, median, p95 } = await withSite(postgresUrl, processes, timeLiveClients);
  console.log(
    `  ${LIVE_CLIENTS} live clients on ${processes} of “cairn serve”: ${whole(lost)} of ` +
      `${whole(expected)} deliveries lost; delay ${whole(median)} ms, p95 ${whole(p95)} ms\n`,
  );
  if (lost > 0) process.exitCode = 1;
}

export async function benchServer({ notes }: { readonly notes: number }): Promise<void> {
  await ensureBuilt('cli');
  await benchDatabase(wholePushes(notes));
  if (!hasPostgres()) {
    console.log(NO_POSTGRES);
    return;
  }
  const cluster = await startPostgres(POSTGRES_SETTINGS);
  try {
    await benchDatabase(wholePushes(notes), cluster.url);
  } finally {
    await cluster.stop();
  }
}
