import { existsSync } from 'node:fs';
import { cp, link, mkdir, readdir, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { renamePatiently } from '../../formats/files/rename';
import { logFailure } from '../failure';
import { asidePath } from '../profile/aside';
import { isNearlyFull } from '../profile/disk-trouble';

/** Returns how many files there were. */
async function linkTree(from: string, to: string): Promise<number> {
  await mkdir(to);
  let files = 0;
  for (const entry of await readdir(from, { withFileTypes: true })) {
    const [source, target] = [join(from, entry.name), join(to, entry.name)];
    if (entry.isDirectory()) files += await linkTree(source, target);
    else if (entry.name !== 'LOCK') files += await link(source, target).then(() => 1);
  }
  return files;
}

/**
 * Chromium's IndexedDB folder. Chromium erases a store that it finds corrupt, before the page
 * hears of it, so hard links hold on to the files until the store has opened. They take no space.
 */
export class StoreFolder {
  private readonly live: string;
  private readonly held: string;

  constructor(private readonly profile: string) {
    this.live = join(profile, 'IndexedDB');
    this.held = join(profile, 'IndexedDB.opening');
  }

  /** Links from a launch that never got the store open are kept: they may be all that is left. */
  async hold(): Promise<void> {
    const found = await stat(this.live).catch(() => undefined);
    if (!found) return;
    if (!found.isDirectory()) return this.moveAside();
    if (existsSync(this.held)) return;
    // Some drives have no hard links; `keepAside` then copies what Chromium has left.
    const files = await linkTree(this.live, this.held).catch(logFailure);
    if (!files) await this.release();
  }

  release(): Promise<void> {
    return rm(this.held, { recursive: true, force: true });
  }

  /** Keeps the files as they were at launch, and says whether there were any. */
  async keepHeld(): Promise<boolean> {
    if (!existsSync(this.held)) return false;
    await renamePatiently(this.held, asidePath(this.live));
    return true;
  }

  /** Keeps the files one way or another, so that Chromium may be told to erase its own. */
  async keepAside(): Promise<void> {
    if ((await this.keepHeld()) || !existsSync(this.live)) return;
    const filter = (source: string): boolean => !source.endsWith('LOCK');
    await cp(this.live, asidePath(this.live), { recursive: true, filter });
  }

  /** Only before the page has touched IndexedDB: from then on Chromium holds the folder open. */
  async moveAside(): Promise<void> {
    if (existsSync(this.live)) await renamePatiently(this.live, asidePath(this.live));
  }

  isDiskFull(): Promise<boolean> {
    return isNearlyFull(this.profile);
  }
}
