import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{app,build}/**/*.test.{ts,tsx}', 'e2e/simulation/*.test.ts'],
    // Only to catch a hang: a busy machine must not fail a test.
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
