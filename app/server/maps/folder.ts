import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { hashFile } from '../../formats/files/hash';
import type { Checksum, TeamMap } from '../../shared/maps/team';
import { ServerError } from '../errors';

/** The router allows a part of a path 100 characters. */
const MAP_NAME = /^(?=.{1,100}$)[^./\\][^/\\]*\.(pm|mb)tiles$/i;
/** Well within a desktop's patience. */
const HASH_WAIT_MS = 5000;

/** The map files that an admin has put in a folder. They may change while the server runs. */
export class MapFolder {
  private readonly hashes = new Map<string, { version: string; sha256: Promise<string> }>();
  private readonly closing = new AbortController();

  constructor(private readonly folder: string | undefined) {}

  async list(): Promise<TeamMap[]> {
    const maps = await Promise.all((await this.names()).sort().map((name) => this.describe(name)));
    return maps.filter((map) => map !== undefined);
  }

  /** Only a name from the folder's own listing ever becomes a path. */
  async find(name: string): Promise<TeamMap> {
    const map = (await this.names()).includes(name) ? await this.describe(name) : undefined;
    if (!map) throw new ServerError('not-found', 'The server has no such map.');
    return map;
  }

  pathOf(name: string): string {
    return join(this.folder ?? '', name);
  }

  /** Each edition of a file is read once, which for a large one outlasts a request. */
  async checksum(name: string): Promise<Checksum> {
    const map = await this.find(name);
    let known = this.hashes.get(name);
    if (known?.version !== map.version) {
      known = { version: map.version, sha256: hashFile(this.pathOf(name), this.closing.signal) };
      known.sha256.catch(() => this.hashes.delete(name));
      this.hashes.set(name, known);
    }
    const unfinished = delay(HASH_WAIT_MS, null, { ref: false });
    return { ...map, sha256: await Promise.race([known.sha256, unfinished]) };
  }

  close(): void {
    this.closing.abort();
  }

  private async names(): Promise<string[]> {
    if (this.folder === undefined) return [];
    const names = await readdir(this.folder).catch((error: unknown) => {
      if ((error as NodeJS.ErrnoException).code === 'ENOENT') return [];
      throw error;
    });
    return names.filter((name) => MAP_NAME.test(name));
  }

  private async describe(name: string): Promise<TeamMap | undefined> {
    const stats = await stat(this.pathOf(name)).catch(() => undefined);
    if (!stats?.isFile() || stats.size === 0) return undefined;
    return { name, bytes: stats.size, version: `${stats.size}-${Math.floor(stats.mtimeMs)}` };
  }
}
