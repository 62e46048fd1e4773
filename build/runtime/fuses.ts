import { flipFuses, FuseV1Options, FuseVersion } from '@electron/fuses';

/** Makes the fallback's executable behave as a plain Electron does. */
export async function resetFuses(executable: string): Promise<void> {
  await flipFuses(executable, {
    version: FuseVersion.V1,
    [FuseV1Options.LoadBrowserProcessSpecificV8Snapshot]: false,
    // Playwright attaches through --inspect.
    [FuseV1Options.EnableNodeCliInspectArguments]: true,
  });
}
