import { spawn, spawnSync, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { isRoot } from '../../build/runtime/system';

const SIZE = '128m';
const UNSHARE = isRoot() ? ['--mount'] : ['--mount', '--map-current-user', '--keep-caps'];
const NSENTER = isRoot() ? ['--mount'] : ['--mount', '--user', '--preserve-credentials'];

export const NO_SMALL_DISK = 'A small disk needs Linux, and root or user namespaces.';

export const canMakeSmallDisk = (): boolean =>
  spawnSync('unshare', [...UNSHARE, 'mount', '-t', 'tmpfs', 'cairn', '/tmp']).status === 0;

/** A real tmpfs, in a mount namespace of its own, which goes when its processes do. */
export class SmallDisk {
  private constructor(
    /** Where programs that it wraps see it. */
    readonly folder: string,
    private readonly keeper: ChildProcess,
  ) {}

  static async mount(folder: string): Promise<SmallDisk> {
    // The shell stays, with its rights, to run each line that it is sent.
    const script = `mount -t tmpfs -o size=${SIZE} cairn "$0" && echo &&
      while read -r options; do mount -o "remount,bind,$options" "$0"; echo; done`;
    const keeper = spawn('unshare', [...UNSHARE, 'sh', '-c', script, folder]);
    await once(keeper.stdout, 'data');
    return new SmallDisk(folder, keeper);
  }

  /** Writes a script into `folder` that runs `executable` where the disk is mounted. */
  wrap(executable: string, folder: string): string {
    const script = path.join(folder, 'on-small-disk');
    const enter = `nsenter --target=${String(this.keeper.pid)} ${NSENTER.join(' ')} --wd="$PWD"`;
    writeFileSync(script, `#!/bin/sh\nexec ${enter} '${executable}' "$@"\n`, { mode: 0o755 });
    return script;
  }

  /** A path on the disk, as the test reaches it. */
  reach(file: string): string {
    return `/proc/${String(this.keeper.pid)}/root${file}`;
  }

  fill(): void {
    const filler = this.reach(path.join(this.folder, 'filler'));
    try {
      for (;;) appendFileSync(filler, Buffer.alloc(8 * 1024 * 1024));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ENOSPC') throw error;
    }
  }

  free(): void {
    rmSync(this.reach(path.join(this.folder, 'filler')));
  }

  async makeReadOnly(): Promise<void> {
    this.keeper.stdin?.write('ro\n');
    if (this.keeper.stdout) await once(this.keeper.stdout, 'data');
  }

  unmount(): void {
    this.keeper.stdin?.end();
  }
}
