import type { Question } from '../../formats/error';
import type { ImportJob } from '../../shared/exchange/bridge';
import type { ImportOptions } from '../../shared/exchange/options';
import type { ImportReport } from '../../shared/exchange/report';
import { PlainError } from '../failure';
import { groupFiles, type Group } from './grouping';

export type ReadingEvent =
  | { readonly fraction: number }
  /** JSON in ASCII. */
  | { readonly part: Uint8Array<ArrayBuffer> }
  | { readonly report: ImportReport }
  | { readonly failure: string; readonly question?: Question };

export interface JobOptions extends ImportOptions {
  readonly tracks?: readonly string[];
}

/** Starts reading a file or a set of photos, and returns the function that stops it. */
export type Reader = (
  paths: readonly string[],
  tell: (event: ReadingEvent) => void,
  options: JobOptions,
) => () => void;

interface Current {
  readonly group: Group;
  state: ImportJob;
  readonly parts: Buffer[];
  stop?: () => void;
}

/** Files to import. The first is read at once, even while the window is still loading. */
export class Imports {
  private readonly queue: Group[] = [];
  private current: Current | undefined;
  private kept: Current | undefined;
  private lastJob = 0;

  constructor(
    private readonly read: Reader,
    private readonly offer: (job: ImportJob) => void,
  ) {}

  add(paths: readonly string[]): void {
    this.queue.push(...groupFiles(paths));
    if (!this.current) this.startNext();
  }

  /** For a page that has just begun to listen. */
  offerAgain(): void {
    if (this.current) this.offer(this.current.state);
  }

  /** Also while the file is being read, so that the page can parse alongside. */
  part(job: number, index: number): string {
    const { state, parts } = this.current ?? {};
    const part = state?.job === job ? parts?.[index] : undefined;
    if (part === undefined)
      throw new PlainError('This import is no longer open. Choose the file again.');
    return part.toString('latin1');
  }

  configure(job: number, options: ImportOptions): void {
    if (this.current?.state.job !== job) return;
    this.current.stop?.();
    this.start(this.current.group, job, this.current.state.reading + 1, options);
  }

  /** For the job's next readings. */
  setTracks(job: number, paths: readonly string[]): void {
    if (this.current?.state.job === job) this.current.group.tracks = paths;
  }

  /** The parts of the job that was closed with `keep`, once; none for any other. */
  takeKept(job: number): Buffer[] {
    const { kept } = this;
    if (kept?.state.job !== job) return [];
    this.kept = undefined;
    return kept.parts;
  }

  close(job: number, keep = false): void {
    if (this.current?.state.job !== job) return;
    if (keep) this.kept = this.current;
    this.current.stop?.();
    this.current = undefined;
    this.startNext();
  }

  private startNext(): void {
    const group = this.queue.shift();
    if (group) this.start(group, ++this.lastJob, 1, {});
  }

  private start(group: Group, job: number, reading: number, options: ImportOptions): void {
    const current: Current = {
      group,
      state: { job, reading, fileName: group.name, phase: 'reading', fraction: 0, parts: 0 },
      parts: [],
    };
    this.current = current;
    this.offer(current.state);
    current.stop = this.read(
      group.paths,
      (event) => {
        if (this.current === current) this.advance(current, event);
      },
      { ...options, tracks: group.tracks },
    );
  }

  private advance(current: Current, event: ReadingEvent): void {
    if ('part' in event) return void current.parts.push(Buffer.from(event.part.buffer));
    const { job, reading, fileName } = current.state;
    if ('fraction' in event) {
      current.state = {
        job,
        reading,
        fileName,
        phase: 'reading',
        ...event,
        parts: current.parts.length,
      };
    } else if ('report' in event) {
      current.state = {
        job,
        reading,
        fileName,
        phase: 'ready',
        ...event,
        parts: current.parts.length,
      };
    } else {
      current.parts.length = 0;
      current.state = {
        job,
        reading,
        fileName,
        phase: 'failed',
        message: event.failure,
        ...event.question,
      };
    }
    this.offer(current.state);
  }
}
