import { basename } from 'node:path';
import { z } from 'zod';
import { readLog } from '../../formats/nmea/log';
import {
  receiverSchema,
  replaySpeedSchema,
  type GpsStatus,
  type Receiver,
  type Source,
} from '../../shared/gps/bridge';
import type { Fix, Report } from '../../shared/gps/fix';
import { SerialQueue } from '../../shared/serial-queue';
import { describeFailure } from '../failure';
import type { SettingsFile } from '../profile/settings-file';
import { ageOf, FixClock, type Sighting } from './fix-clock';
import { lineTo } from './lines';
import { keepListening, type Patience } from './link';
import { paced } from './replay';

export const gpsSettingsSchema = z.object({
  receiver: receiverSchema.nullable(),
  isOn: z.boolean(),
  speed: replaySpeedSchema,
});
type Settings = z.infer<typeof gpsSettingsSchema>;

type State = Pick<GpsStatus, 'source' | 'link' | 'problem' | 'isLost' | 'satellites'>;

/** The one source of positions, and its latest fix. */
export class Station {
  private settings: Settings;
  private state: State = { source: null, link: 'off', isLost: false };
  private last: { fix: Fix; sighting: Sighting } | undefined;
  private clock = new FixClock();
  private run = 0;
  private running = new AbortController();
  /** A port must be closed before it is opened again. */
  private readonly runs = new SerialQueue();

  /** Connects to the receiver that was on last time. Throws for the settings of a newer Cairn. */
  constructor(
    private readonly file: SettingsFile<Settings>,
    private readonly onChange: () => void,
    private readonly patience?: Patience,
  ) {
    this.settings = file.read() ?? { receiver: null, isOn: false, speed: 1 };
    this.listen();
  }

  get status(): GpsStatus {
    const { state, last, run, settings } = this;
    return {
      ...state,
      run,
      last: last && {
        fix: last.fix,
        ...ageOf(last.fix, last.sighting),
        receivedAt: last.sighting.came.wall,
      },
      remembered: settings.receiver,
      speed: settings.speed,
    };
  }

  connect(receiver: Receiver): Promise<void> {
    const saved = this.save({ receiver, isOn: true });
    this.listen();
    return saved;
  }

  async stop(): Promise<void> {
    const saved = this.state.source?.kind === 'replay' || this.save({ isOn: false });
    this.listen();
    await saved;
  }

  setSpeed(speed: number): Promise<void> {
    const saved = this.save({ speed });
    this.onChange();
    return saved;
  }

  /** A file that is no log is refused, and the present source goes on. */
  async replay(path: string): Promise<void> {
    const trial = readLog(path);
    await trial.next();
    await trial.return(undefined);
    this.begin({ kind: 'replay', name: basename(path) }, async (signal) => {
      let problem: string | undefined;
      try {
        for await (const report of paced(readLog(path), () => this.settings.speed, signal))
          if (!signal.aborted) this.hear([report]);
        if (!this.last) problem = 'The receiver had no fix at any time in this log.';
      } catch (error) {
        if (!signal.aborted) problem = describeFailure(error);
      }
      if (!signal.aborted) this.update({ link: 'ended', problem });
    });
  }

  /** Lets go of the port or the connection, and leaves the settings as they are. */
  close(): Promise<void> {
    this.running.abort();
    return this.runs.idle();
  }

  private listen(): void {
    const { receiver, isOn } = this.settings;
    if (!receiver || !isOn) {
      this.begin(null, () => Promise.resolve());
      return;
    }
    const listener = {
      heard: (reports: readonly Report[]): void => this.hear(reports),
      failed: (problem: string): void =>
        this.update({ link: 'retrying', problem, satellites: undefined }),
    };
    this.begin(receiver, (signal) =>
      keepListening(lineTo(receiver), listener, signal, this.patience),
    );
  }

  private begin(source: Source | null, work: (signal: AbortSignal) => Promise<void>): void {
    this.running.abort();
    const { signal } = (this.running = new AbortController());
    this.run++;
    // One source's fix must never pass for another's.
    this.last = undefined;
    this.clock = new FixClock(source?.kind === 'replay');
    this.state = { source, link: source ? 'connecting' : 'off', isLost: false };
    this.onChange();
    void this.runs.run(() => work(signal));
  }

  private hear(reports: readonly Report[]): void {
    let { isLost, satellites } = this.state;
    for (const report of reports) {
      const { fix } = report;
      const sighting = this.clock.sight(report);
      [isLost, satellites] = [!fix, report.satellites];
      if (fix) this.last = { fix, sighting };
    }
    this.update({ link: 'connected', problem: undefined, isLost, satellites });
  }

  private update(change: Partial<State>): void {
    this.state = { ...this.state, ...change };
    this.onChange();
  }

  private save(change: Partial<Settings>): Promise<void> {
    return this.file.keep((this.settings = { ...this.settings, ...change }));
  }
}
