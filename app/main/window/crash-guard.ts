const MAX_RELOADS = 3;
const PERIOD_MS = 60_000;

/** Keeps a page that crashes as it loads from being reloaded without end. */
export class CrashGuard {
  private crashes: number[] = [];

  mayReload(now: number): boolean {
    this.crashes = [...this.crashes.filter((at) => now - at < PERIOD_MS), now];
    return this.crashes.length <= MAX_RELOADS;
  }
}
