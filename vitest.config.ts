import { defineConfig } from 'vitest/config';
import { hasPostgres, NO_POSTGRES } from './build/postgres/cluster.js';

// Only to catch a hang: a busy machine must not fail a test.
const timeouts = { testTimeout: 60_000, hookTimeout: 60_000 };

const unit = {
  ...timeouts,
  name: 'unit',
  include: ['{app,build}/**/*.test.{ts,tsx}', 'e2e/{simulation,clients}/*.test.ts'],
  exclude: ['**/postgres.test.ts'],
};

/** The server's tests once more, with the fixtures giving them PostgreSQL in place of SQLite. */
const postgres = {
  ...timeouts,
  name: 'postgres',
  include: ['app/server/**/*.test.ts', 'app/cli/{backup,transfer}.test.ts'],
  exclude: ['**/sqlite.test.ts'],
  globalSetup: 'build/postgres/test-setup.ts',
};

if (!hasPostgres()) {
  if (process.env.CAIRN_REQUIRE_POSTGRES) throw new Error(NO_POSTGRES);
  console.warn(`\nThe server is tested on SQLite only. ${NO_POSTGRES}\n`);
}

export default defineConfig({
  // By default a core is left idle, which on two cores doubles the time.
  test: {
    maxWorkers: '100%',
    globalSetup: 'build/cli-setup.ts',
    projects: (hasPostgres() ? [unit, postgres] : [unit]).map((test) => ({ test })),
  },
});
