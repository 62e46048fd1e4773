import { writeFile } from 'node:fs/promises';
import { test as base, type TestInfo } from '@playwright/test';
import type { Server } from '../../build/runtime/server';
import type { Desktop, LaunchOptions } from './desktop';
import { Person } from './person';
import { withStage, type Stage } from './stage';

export { expect } from '@playwright/test';
export type { Server, User } from '../../build/runtime/server';
export type { Desktop, LaunchOptions } from './desktop';
export { fixture, samples } from './samples';

interface Fixtures {
  stage: Stage;
  /** Running, with no users. */
  server: Server;
  /** Running, on a new profile. */
  desktop: Desktop;
  /** Starts one more desktop on a new profile. */
  launchDesktop: (options?: LaunchOptions) => Promise<Desktop>;
  /**
   * The same, with the steps that a person takes at it. Drawing the map in software takes most of
   * a test's time, so it is off unless `map` asks for it.
   */
  launchPerson: (options?: LaunchOptions) => Promise<Person>;
  /** An empty folder for the test's own files. */
  tempDir: string;
}

async function keepEvidence(stage: Stage, info: TestInfo): Promise<void> {
  for (const [index, server] of stage.servers.entries())
    await writeFile(info.outputPath(`server-${index + 1}.log`), server.log);
  for (const [index, desktop] of stage.desktops.entries()) {
    const name = info.outputPath(`desktop-${index + 1}`);
    await writeFile(`${name}.log`, [desktop.log, ...desktop.faults].join('\n'));
    try {
      await desktop.page.screenshot({ path: `${name}.png`, timeout: 5000 });
      await info.attach(`desktop-${index + 1}`, { path: `${name}.png` });
    } catch {
      // Its window is closed or hung, and the test's own error says more.
    }
  }
}

export const test = base.extend<Fixtures>({
  stage: ({}, use, info) =>
    withStage(async (stage) => {
      await use(stage);
      const failed = info.status !== info.expectedStatus || stage.faults.length > 0;
      if (failed) await keepEvidence(stage, info);
    }),
  server: async ({ stage }, use) => use(await stage.startServer()),
  desktop: async ({ stage }, use) => use(await stage.launchDesktop()),
  launchDesktop: ({ stage }, use) => use((options) => stage.launchDesktop(options)),
  launchPerson: ({ stage }, use) =>
    use(async (options) => new Person(await stage.launchDesktop({ map: false, ...options }))),
  tempDir: ({ stage }, use) => use(stage.folder()),
});
