/** Tells this process's long polls that there may be something new. */
export class CommitSignal {
  /** Lets a sleeper tell that a commit came between its look at the database and its sleep. */
  count = 0;
  private readonly sleepers = new Set<() => void>();

  notify(): void {
    this.count++;
    for (const wake of this.sleepers) wake();
  }

  /** Ends at the first commit after `seen`, on abort, or when the time is up. */
  sleep(seen: number, milliseconds: number, abort?: AbortSignal): Promise<void> {
    if (seen !== this.count || abort?.aborted) return Promise.resolve();
    return new Promise((resolve) => {
      const wake = (): void => {
        clearTimeout(timer);
        this.sleepers.delete(wake);
        abort?.removeEventListener('abort', wake);
        resolve();
      };
      const timer = setTimeout(wake, milliseconds);
      this.sleepers.add(wake);
      abort?.addEventListener('abort', wake);
    });
  }
}
