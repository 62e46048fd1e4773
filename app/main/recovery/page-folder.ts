import { createHash } from 'node:crypto';
import { mkdir, readdir, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { constants, gunzip, gzip } from 'node:zlib';
import { z } from 'zod';
import { writeAtomically } from '../../formats/files/atomic';
import { unlessMissing } from '../../formats/photos/folder';
import { SerialQueue } from '../../shared/serial-queue';
import { logFailure } from '../failure';
import { SettingsFile } from '../profile/settings-file';

const INDEX = 'index.json';

const pack = (json: string): Promise<Buffer> =>
  promisify(gzip)(json, { level: constants.Z_BEST_SPEED });

const fileNameOf = (id: string): string =>
  `${createHash('sha256').update(id).digest('hex').slice(0, 32)}.json.gz`;

/**
 * One store's pulled pages, a gzipped file each. The index says which belong, so a write is all or
 * nothing and a missing file is noticed. Its format number stands for the pages too.
 */
export class PageFolder {
  private readonly serial = new SerialQueue();
  private readonly index: SettingsFile<string[]>;
  private ids: ReadonlySet<string> = new Set();
  private isLoaded = false;

  constructor(private readonly folder: string) {
    this.index = new SettingsFile(join(folder, INDEX), z.array(z.string()));
  }

  /** Looks at the disk afresh, and clears away what a kill or a failed write left. */
  list(): Promise<string[]> {
    return this.serial.run(async () => {
      await this.load();
      return [...this.ids];
    });
  }

  /** Null for a damaged page. The pages after a hole would hide it from sync, so all go with it. */
  read(id: string): Promise<string | null> {
    return this.serial.run(async () => {
      const packed = await readFile(this.pathOf(id));
      const json = await promisify(gunzip)(packed).catch(logFailure);
      if (json?.length) return json.toString();
      await this.empty();
      return null;
    });
  }

  /** Null removes a page. */
  write(entries: readonly (readonly [id: string, json: string | null])[]): Promise<void> {
    return this.serial.run(async () => {
      if (!this.isLoaded) await this.load();
      await mkdir(this.folder, { recursive: true });
      const ids = new Set(this.ids);
      try {
        for (const [id, json] of entries)
          if (json === null) ids.delete(id);
          else {
            await writeAtomically(this.pathOf(id), await pack(json));
            ids.add(id);
          }
        await this.index.write([...ids]);
        this.ids = ids;
      } finally {
        for (const [id] of entries)
          if (!this.ids.has(id)) await rm(this.pathOf(id), { force: true }).catch(logFailure);
      }
    });
  }

  private async load(): Promise<void> {
    const ids = this.index.read() ?? [];
    const present = new Set(await unlessMissing(readdir(this.folder)));
    const wanted = new Set([INDEX, ...ids.map(fileNameOf)]);
    if (ids.some((id) => !present.has(fileNameOf(id)))) return this.empty();
    for (const name of present)
      if (!wanted.has(name)) await rm(join(this.folder, name), { force: true }).catch(logFailure);
    this.ids = new Set(ids);
    this.isLoaded = true;
  }

  private async empty(): Promise<void> {
    await rm(this.folder, { recursive: true, force: true });
    this.ids = new Set();
    this.isLoaded = true;
  }

  private pathOf(id: string): string {
    return join(this.folder, fileNameOf(id));
  }
}

/** The profile's `pulled` folder. It holds two stores' pages while a backup is being restored. */
export class PageFolders {
  private readonly opened = new Map<string, PageFolder>();

  constructor(private readonly folder: string) {}

  of(store: string): PageFolder {
    const pages = this.opened.get(store) ?? new PageFolder(join(this.folder, store));
    this.opened.set(store, pages);
    return pages;
  }

  async remove(stores: readonly string[]): Promise<void> {
    for (const store of stores) {
      this.opened.delete(store);
      await rm(join(this.folder, store), { recursive: true, force: true });
    }
  }
}
