import { defineConfig } from '@playwright/test';
import { DIST } from '../../build/paths';

// These tests change the machine, so the ordinary run, which takes *.spec.ts, leaves them out.
export default defineConfig({
  testMatch: '*.test.ts',
  globalSetup: '../support/global-setup.ts',
  outputDir: `${process.env.CAIRN_DIST ? DIST : '../..'}/test-results/install`,
  workers: 1,
  forbidOnly: Boolean(process.env.CI),
  timeout: 600_000,
  expect: { timeout: 30_000 },
  reporter: [['list', { printSteps: true }]],
});
