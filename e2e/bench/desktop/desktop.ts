import path from 'node:path';
import { formatCount } from '../../../app/shared/notes/text';
import type { Server } from '../../../build/runtime/server';
import { withStage, type Stage } from '../../support/stage';
import { benchBaseline } from '../baseline/drive';
import { Figures, type BenchOptions } from '../figures';
import { generateOsn, TENTH } from '../notes';
import { lengthOf, listOf, TimedPerson, UP_TO_DATE } from './actions';
import { startFilledServer } from './filled-server';
import { printReport, type BaselineFigure, type Figure } from './report';
import { heapSize, rest, see, watch } from './stopwatch';
import { wordOf } from './words';

const ALONE = ['import', 'launch', 'search', 'scroll', 'tag', 'tag-all'] as const;
const IN_TEAM = ['sync', 'share', 'wear'] as const;
export const DESKTOP_STEPS = [...ALONE, ...IN_TEAM];
export type Step = (typeof DESKTOP_STEPS)[number];

const TENTH_QUERY = `${TENTH.key}=${TENTH.value}`;
const WEARING_EDITS = 20;

/** One key press each, and never the same twice in a row. */
const valueOf = (round: number): string => String(round % 10);

export async function benchDesktop(options: BenchOptions): Promise<void> {
  const wants = (step: Step): boolean => options.steps.length === 0 || options.steps.includes(step);
  const ours = new Figures<Figure>('Cairn');
  const baseline = new Figures<BaselineFigure>('Baseline');
  console.log(`Desktop, ${formatCount(options.notes)} notes\n`);
  try {
    if (ALONE.some(wants)) await withStage((stage) => new Run(stage, options, wants, ours).alone());
    if (options.baseline > 0)
      await withStage((stage) => benchBaseline(stage, options, wants, baseline));
    if (IN_TEAM.some(wants))
      await withStage((stage) => new Run(stage, options, wants, ours).inTeam());
  } finally {
    printReport(ours, baseline);
  }
}

class Run {
  private readonly tenth: number;

  constructor(
    private readonly stage: Stage,
    private readonly options: BenchOptions,
    private readonly wants: (step: Step) => boolean,
    private readonly figures: Figures<Figure>,
  ) {
    this.tenth = Math.floor((options.notes + 6) / 10);
  }

  /** A desktop without a team, on which every note waits to be synced. */
  async alone(): Promise<void> {
    const { figures, tenth } = this;
    const { notes } = this.options;
    const file = path.join(this.stage.folder(), 'notes.osn');
    await generateOsn(file, notes);
    const me = await this.onNewDesktops('import', async (person) => {
      figures.add('import', await person.timeImport(file, notes));
    });
    await this.repeat('launch', async () => figures.add('launch', await me.timeLaunch(notes)));
    await rest(me.page);
    figures.add('heap', await heapSize(me.page));

    await this.repeat('search', async (round) => {
      await me.find('', notes);
      for (const letter of wordOf(round)) figures.add('search', await me.timeKeystroke(letter));
    });
    await this.repeat('scroll', async () => {
      await me.find('', notes);
      figures.add('scrollTask', await me.longestTaskScrolling());
    });
    await this.repeat('tag', async (round) => {
      if (round === 0) await me.selectAll(TENTH_QUERY, tenth);
      const { preview, change } = await me.timeTagging(valueOf(round), tenth);
      figures.add('preview', preview);
      figures.add('tag', lengthOf(change));
      figures.add('undo', await me.timeUndo());
    });
    await this.repeat('tag-all', async (round) => {
      if (round === 0) await me.selectAll('', notes);
      figures.add('tagAll', lengthOf((await me.timeTagging(valueOf(round), notes)).change));
    });
  }

  async inTeam(): Promise<void> {
    const { figures } = this;
    const { notes, repeats } = this.options;
    const server = await startFilledServer(this.stage, this.options);
    const user = await server.addUser('me');
    const me = await this.onNewDesktops('sync', async (person) => {
      const span = await person.timeJoining(user.invite, notes);
      figures.add('sync', lengthOf(span));
      figures.add('syncTask', span.longestTask);
    });
    for (let round = 0; round < repeats; round++)
      figures.add('launchSynced', await me.timeLaunch(notes));
    await rest(me.page);
    figures.add('heapSynced', await heapSize(me.page));

    let edits = 0;
    if (this.wants('share')) edits = await this.share(server, me);
    if (!this.wants('wear')) return;
    // Each tenth in turn, so that every stored page ends up superseded.
    for (; edits < WEARING_EDITS; edits++) {
      const crew = edits % 10;
      const size = Math.floor((notes + 9 - crew) / 10);
      await me.find('no=such', 0);
      await me.selectAll(`${TENTH.key}=c${crew}`, size);
      await me.timeTagging('abc'.charAt(edits % 3), size);
    }
    await see(me.page, UP_TO_DATE);
    await me.find('', notes);
    await this.repeat('wear', async () => figures.add('launchWorn', await me.timeLaunch(notes)));
  }

  /** Returns how many bulk edits it made. */
  private async share(server: Server, me: TimedPerson): Promise<number> {
    const { tenth } = this;
    const other = await this.newPerson();
    await other.timeJoining((await server.addUser('other')).invite, this.options.notes);
    await me.selectAll(TENTH_QUERY, tenth);
    await this.repeat('share', async (round) => {
      await other.find(`checked=${valueOf(round)}`, 0);
      await rest(other.page);
      const arrival = await watch(other.page, listOf(tenth));
      const { change } = await me.timeTagging(valueOf(round), tenth);
      this.figures.add('share', (await arrival()).painted - change.acted);
      await see(me.page, UP_TO_DATE);
    });
    await other.desktop.quit();
    return this.options.repeats;
  }

  private async repeat(step: Step, measure: (round: number) => Promise<void>): Promise<void> {
    if (!this.wants(step)) return;
    for (let round = 0; round < this.options.repeats; round++) await measure(round);
  }

  /** Fills a new profile in each round, and at least one, since the later steps need the notes. */
  private async onNewDesktops(
    step: Step,
    fill: (person: TimedPerson) => Promise<void>,
  ): Promise<TimedPerson> {
    for (let left = this.wants(step) ? this.options.repeats : 1; ; left--) {
      const person = await this.newPerson();
      await fill(person);
      if (left === 1) return person;
      await person.desktop.quit();
    }
  }

  private async newPerson(): Promise<TimedPerson> {
    return new TimedPerson(await this.stage.launchDesktop(), this.options.profiles);
  }
}
