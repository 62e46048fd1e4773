import type {} from 'vitest';
import type { TestProject } from 'vitest/node';
import { startPostgres } from './cluster';

declare module 'vitest' {
  interface ProvidedContext {
    postgresUrl: string;
  }
}

export default async function setup(project: TestProject): Promise<() => Promise<void>> {
  // The tests kill Cairn, never PostgreSQL, so its flushes would only cost time.
  const cluster = await startPostgres({ fsync: 'off', max_connections: '300' });
  project.provide('postgresUrl', cluster.url);
  return () => cluster.stop();
}
