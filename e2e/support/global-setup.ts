import { resolveRuntime } from '../../build/runtime/resolve';

/** The first run on a machine fetches Electron, which must not count against a test's time. */
export default async function globalSetup(): Promise<void> {
  await resolveRuntime();
}
