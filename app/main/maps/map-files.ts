import { randomUUID } from 'node:crypto';
import type { Stats } from 'node:fs';
import { rm, stat } from 'node:fs/promises';
import { basename, resolve } from 'node:path';
import type { MapReader } from '../../formats/maps/map-file';
import { STREET_ZOOM, type Coverage, type OfflineMap } from '../../shared/maps/map';
import { clip, type Tile } from '../../shared/maps/tiles';
import type { Bounds } from '../../shared/notes/geography';
import { SerialQueue } from '../../shared/serial-queue';
import { codeOf, describeFailure, PlainError } from '../failure';
import type { Job } from './jobs';
import type { FileSource, Sources } from './sources';

const MISSING = 'The file is missing. Connect its drive, or show Cairn where it is now.';

const SILENT = 'The file’s drive does not answer. Connect it, or show Cairn where the file is now.';
const STAT_PATIENCE_MS = 2000;

type Contents = Pick<FileSource, 'facts' | 'bytes' | 'modified'>;

/** Streets over part of the area are worth more than an outline of all of it. */
const worthOf = (coverage: Coverage): number =>
  coverage.kind === 'none'
    ? -1
    : (coverage.maxZoom >= STREET_ZOOM ? 200 : 0) +
      (coverage.kind === 'whole' ? 100 : 0) +
      coverage.maxZoom;

/** The maps on this computer, whose files may go, come back or be replaced at any time. */
export class MapFiles {
  private readonly serial = new SerialQueue();
  private readonly readers = new Map<string, MapReader>();
  private readonly problems = new Map<string, string>();
  /** A share that is out of reach holds a thread for each question, so each file gets one at a time. */
  private readonly asked = new Map<string, Promise<Stats>>();
  private refreshing: Promise<void> | undefined;
  private readonly damaged = new Set<string>();
  /** The state of each file that could not be read, so that it is not tried over and over. */
  private readonly refused = new Map<string, string>();

  constructor(
    private readonly sources: Sources,
    private readonly folder: string,
    private readonly open: (path: string) => MapReader,
    private readonly onChange: () => void,
  ) {}

  listed({ id, facts, isShown, origin, path, bytes, modified, team }: FileSource): OfflineMap {
    const problem = this.problems.get(id) ?? null;
    return {
      ...{ id, facts, isShown, origin, bytes, problem },
      kind: 'offline',
      fileName: team?.name ?? basename(path),
      version: team?.version ?? `${bytes}-${modified}`,
      isMissing: problem === MISSING || problem === SILENT,
      isDamaged: this.damaged.has(id),
    };
  }

  /** A file that is already listed is read again and shown. With an `id`, it replaces that map's. */
  async add(path: string, id?: string): Promise<OfflineMap> {
    const contents = await this.inspect(path);
    return this.serial.run(async () => {
      const known = this.sources.files.find((source) => this.pathOf(source) === path);
      if (known && known.origin !== 'user') return this.put({ ...known, isShown: true });
      if (known && id !== undefined && known.id !== id) await this.sources.remove(known.id);
      const source = { id: id ?? known?.id ?? randomUUID(), path, isShown: true, ...contents };
      return this.put({ ...source, kind: 'file', origin: 'user' });
    });
  }

  /** A team's map takes the place of its older edition. */
  async adopt(job: Job, path: string): Promise<void> {
    const { facts, ...contents } = await this.inspect(resolve(this.folder, path));
    const team = job.kind === 'team' ? job.file : undefined;
    const source = { id: job.id, path, team, isShown: true, facts: { ...facts, name: job.name } };
    await this.serial.run(() =>
      this.put({ ...source, ...contents, kind: 'file', origin: job.kind }),
    );
    for (const other of this.sources.files)
      if (team && other.team?.name === team.name && other.id !== job.id) await this.remove(other);
  }

  remove(source: FileSource): Promise<void> {
    return this.serial.run(async () => {
      await this.release(source.id);
      if (source.origin !== 'user')
        await rm(resolve(this.folder, basename(source.path)), { force: true });
      await this.sources.remove(source.id);
      this.onChange();
    });
  }

  /** Notices the files that went, came back or changed. */
  refresh(): Promise<void> {
    return (this.refreshing ??= this.serial.run(async () => {
      this.refreshing = undefined;
      await Promise.all(this.sources.files.map((source) => this.check(source)));
    }));
  }

  async draw(source: FileSource, tile: Tile, isRetry = false): Promise<Uint8Array | undefined> {
    if (this.problems.has(source.id)) return undefined;
    const reader = this.readerOf(source);
    try {
      return await reader.draw(tile, source.facts);
    } catch {
      // If the file went or was replaced, this lets go of its reader.
      await this.refresh();
      const isSameFile = this.readers.get(source.id) === reader;
      if (!isRetry && !this.damaged.has(source.id)) {
        // A drive that was pulled out and put back leaves a handle that fails for good.
        if (isSameFile) await this.release(source.id);
        const present = this.sources.files.find(({ id }) => id === source.id);
        return present && this.draw(present, tile, true);
      }
      if (isSameFile) this.damaged.add(source.id);
      this.onChange();
      return undefined;
    }
  }

  async coverage(area: Bounds): Promise<Coverage> {
    await this.refresh();
    let best: Coverage = { kind: 'none' };
    for (const source of this.sources.files) {
      const { id, facts, isShown } = source;
      if (!isShown || this.problems.has(id) || clip(area, facts.bounds).length === 0) continue;
      // A map whose tiles cannot be read covers nothing.
      const reach = await this.readerOf(source)
        .reach(area, facts)
        .catch(() => undefined);
      const found = reach && { ...reach, name: facts.name };
      if (found && worthOf(found) > worthOf(best)) best = found;
    }
    return best;
  }

  private async check(source: FileSource): Promise<void> {
    const { id } = source;
    const before = this.problems.get(id);
    try {
      const { size, mtimeMs } = await this.statSoon(this.pathOf(source));
      if (size !== source.bytes || mtimeMs !== source.modified)
        await this.reread(source, `${size}-${mtimeMs}`);
      this.problems.delete(id);
    } catch (error) {
      const isGone = ['ENOENT', 'ENOTDIR'].includes(String(codeOf(error)));
      this.problems.set(id, isGone ? MISSING : describeFailure(error));
      await this.release(id);
    }
    if (this.problems.get(id) !== before) this.onChange();
  }

  private statSoon(path: string): Promise<Stats> {
    const asking = this.asked.get(path) ?? stat(path).finally(() => this.asked.delete(path));
    this.asked.set(path, asking);
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => reject(new PlainError(SILENT)), STAT_PATIENCE_MS);
      asking.finally(() => clearTimeout(timer)).then(resolve, reject);
    });
  }

  private async reread(source: FileSource, state: string): Promise<void> {
    const { id } = source;
    const problem = this.problems.get(id);
    if (problem && ![MISSING, SILENT].includes(problem) && this.refused.get(id) === state)
      throw new PlainError(problem);
    this.refused.set(id, state);
    const contents = await this.inspect(this.pathOf(source));
    const { name } = source.origin === 'user' ? contents.facts : source.facts;
    const { isShown } = this.sources.get(id);
    await this.put({ ...source, ...contents, isShown, facts: { ...contents.facts, name } });
  }

  private async inspect(path: string): Promise<Contents> {
    const { size, mtimeMs } = await stat(path);
    const reader = this.open(path);
    const facts = await reader.describe().finally(() => reader.close());
    return { facts, bytes: size, modified: mtimeMs };
  }

  private async put(source: FileSource): Promise<OfflineMap> {
    await this.sources.put(source);
    await this.release(source.id);
    this.problems.delete(source.id);
    this.onChange();
    return this.listed(source);
  }

  private pathOf({ path }: FileSource): string {
    return resolve(this.folder, path);
  }

  private readerOf(source: FileSource): MapReader {
    const reader = this.readers.get(source.id) ?? this.open(this.pathOf(source));
    this.readers.set(source.id, reader);
    return reader;
  }

  private async release(id: string): Promise<void> {
    const reader = this.readers.get(id);
    this.readers.delete(id);
    this.damaged.delete(id);
    await reader?.close();
  }
}
