import { defineConfig } from '@playwright/test';
import { DIST } from './build/paths';

export default defineConfig({
  testDir: 'e2e',
  testMatch: '**/*.spec.ts',
  globalSetup: './e2e/support/global-setup.ts',
  // Playwright empties this folder first, so runs of different builds must not share it.
  outputDir: process.env.CAIRN_DIST ? `${DIST}/test-results` : 'test-results',
  // A test leaves a core idle much of the time, while its processes wait for each other.
  workers: 2,
  forbidOnly: Boolean(process.env.CI),
  timeout: 120_000,
  expect: { timeout: 20_000 },
  reporter: 'list',
});
