import { existsSync } from 'node:fs';
import { mkdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { FormatError } from '../../formats/error';
import { renamePatiently } from '../../formats/files/rename';
import type { ListedDownload } from '../../shared/maps/map';
import { describeFailure, logFailure } from '../failure';
import type { SettingsFile } from '../profile/settings-file';
import type { Job, Sitting } from './jobs';
import { BusyError, isPassing } from './replies';

const MAX_PAUSE_MS = 60_000;
/** Failures in a row, with nothing gained between them, before it waits for the user. */
const MAX_FAILURES = 10;
const NOTE_PROGRESS_MS = 5000;

export interface DownloadParts {
  readonly folder: string;
  readonly file: SettingsFile<Job[]>;
  /** Returns the path of the whole map. */
  readonly work: (job: Job, sitting: Sitting) => Promise<string>;
  readonly needRoom: Sitting['needRoom'];
  /** Puts a finished map, named from `folder`, on the list. */
  readonly adopt: (job: Job, fileName: string) => Promise<void>;
  readonly onChange: () => void;
  readonly onEnd: (name: string, failure: string | null) => void;
  readonly firstPauseMs?: number;
}

interface Download {
  readonly job: Job;
  state: ListedDownload['state'];
  remark: string | null;
  run?: { readonly stop: AbortController; readonly ended: Promise<void> };
}

const fileNameOf = (job: Job): string =>
  `${job.id}.${job.kind === 'team' && /\.mbtiles$/i.test(job.file.name) ? 'mbtiles' : 'pmtiles'}`;

/** Maps on their way. After a restart they wait for the user, who may now be on a dear link. */
export class Downloads {
  private readonly all = new Map<string, Download>();
  private notedAt = 0;

  constructor(private readonly parts: DownloadParts) {
    for (const job of parts.file.read() ?? [])
      this.all.set(job.id, { job, state: 'paused', remark: null });
  }

  get list(): ListedDownload[] {
    return [...this.all.values()].map(({ job, state, remark }) => {
      const { id, name, fraction, bytes } = job;
      const teamFile = job.kind === 'team' ? job.file.name : null;
      return { id, name, teamFile, state, fraction, bytes, remark };
    });
  }

  async start(job: Job): Promise<void> {
    this.all.set(job.id, { job, state: 'paused', remark: null });
    await this.save().catch((error: unknown) => {
      this.all.delete(job.id);
      throw error;
    });
    this.resume(job.id);
  }

  resume(id: string): void {
    const download = this.all.get(id);
    if (!download || download.run) return;
    const stop = new AbortController();
    const ended = this.run(download, stop.signal)
      .then(() => this.parts.onEnd(download.job.name, null))
      .catch((error: unknown) => {
        download.state = stop.signal.aborted ? 'paused' : 'failed';
        download.remark = stop.signal.aborted ? null : describeFailure(error);
        if (download.remark) this.parts.onEnd(download.job.name, download.remark);
        return this.save().catch(logFailure);
      })
      .finally(() => {
        download.run = undefined;
        this.parts.onChange();
      });
    download.run = { stop, ended };
  }

  async pause(id: string): Promise<void> {
    const run = this.all.get(id)?.run;
    run?.stop.abort();
    await run?.ended;
  }

  async cancel(id: string): Promise<void> {
    await this.pause(id);
    const job = this.all.get(id)?.job;
    if (!job) return;
    await rm(join(this.parts.folder, fileNameOf(job)), { force: true });
    await this.forget(job);
    this.parts.onChange();
  }

  private async run(download: Download, signal: AbortSignal): Promise<void> {
    const { job } = download;
    const target = join(this.parts.folder, fileNameOf(job));
    // It is there already if Cairn was stopped just as the download ended.
    if (!existsSync(target)) await renamePatiently(await this.persevere(download, signal), target);
    await this.parts.adopt(job, fileNameOf(job)).catch(async (error: unknown) => {
      // It came whole but is no map, so resuming has to fetch it anew.
      if (error instanceof FormatError) await rm(target, { force: true });
      throw error;
    });
    await this.forget(job);
  }

  private async persevere(download: Download, signal: AbortSignal): Promise<string> {
    const { job } = download;
    const { work, needRoom, onChange, firstPauseMs = 1000 } = this.parts;
    const become = (state: Download['state'], remark: string | null): void => {
      Object.assign(download, { state, remark });
      onChange();
    };
    let [failures, furthest] = [0, job.fraction];
    const report: Sitting['report'] = (fraction, bytes, remark) => {
      // Starting over, as behind a proxy that drops ranges, gains nothing.
      if (fraction > furthest) [failures, furthest] = [0, fraction];
      Object.assign(job, { fraction, bytes });
      if (Date.now() - this.notedAt > NOTE_PROGRESS_MS) this.save().catch(logFailure);
      become('running', remark ?? null);
    };
    const folder = this.folderOf(job);
    while (true) {
      become('running', null);
      await mkdir(folder, { recursive: true });
      try {
        return await work(job, { folder, signal, report, needRoom });
      } catch (error) {
        if (signal.aborted || !isPassing(error) || ++failures >= MAX_FAILURES) throw error;
        const pause = Math.max(
          Math.min(firstPauseMs * 2 ** (failures - 1), MAX_PAUSE_MS),
          error instanceof BusyError ? error.seconds * 1000 : 0,
        );
        become('waiting', `${describeFailure(error)} Trying again shortly.`);
        await delay(pause, undefined, { signal });
      }
    }
  }

  private folderOf({ id }: Job): string {
    return join(this.parts.folder, `${id}.partial`);
  }

  private async forget(job: Job): Promise<void> {
    await rm(this.folderOf(job), { recursive: true, force: true });
    this.all.delete(job.id);
    await this.save();
  }

  private save(): Promise<void> {
    this.notedAt = Date.now();
    return this.parts.file.write([...this.all.values()].map(({ job }) => job));
  }
}
