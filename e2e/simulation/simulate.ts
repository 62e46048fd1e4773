import { fork } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { Command, InvalidArgumentError } from 'commander';
import { formatCount, plural } from '../../app/shared/notes/text';
import type { Failure } from './ledger';
import { run, shrink } from './run';
import { planOf, type Plan } from './steps';
import { NAMES } from './world';

interface Options {
  readonly seed: number;
  readonly runs: number;
  readonly jobs: number;
}

/** What one run tells the process that prints. */
interface Report {
  readonly counts: Readonly<Record<string, number>>;
  readonly cpuMilliseconds: number;
  readonly failure?: string;
}

const atLeast =
  (least: number) =>
  (text: string): number => {
    if (/^\d{1,9}$/.test(text) && Number(text) >= least) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${least} to 999999999.`);
  };

function describe([{ seed, clients, steps }, { check, detail }]: [Plan, Failure]): string {
  return [
    `Seed ${seed} fails the check “${check}”.`,
    detail,
    `Shrunk to ${plural(steps.length, 'step')}, with ${clients} clients:`,
    ...steps.map(
      ({ kind, client, target, choice, pause }) =>
        `  ${NAMES[client] ?? ''}: ${kind} (target ${target}, choice ${choice}), then ${pause} ms`,
    ),
    `Repeat it with: npm run simulate -- --seed ${seed} --runs 1`,
  ].join('\n');
}

async function work({ seed, runs }: Options, report: (report: Report) => void): Promise<void> {
  for (let index = 0; index < runs; index++) {
    const started = process.cpuUsage();
    const plan = planOf(seed + index);
    const { failure, counts } = await run(plan);
    const { user, system } = process.cpuUsage(started);
    const text = failure && describe(await shrink(plan, failure));
    report({ counts, cpuMilliseconds: (user + system) / 1000, failure: text });
    if (failure) return;
  }
}

async function lead(options: Options): Promise<void> {
  const { seed, runs, jobs } = options;
  const totals = new Map<string, number>();
  const stop = new AbortController();
  let passed = 0;
  let cpu = 0;
  const take = ({ counts, cpuMilliseconds, failure }: Report): void => {
    if (stop.signal.aborted) return;
    if (failure) {
      console.error(failure);
      stop.abort();
      return;
    }
    for (const [event, count] of Object.entries(counts))
      totals.set(event, (totals.get(event) ?? 0) + count);
    cpu += cpuMilliseconds;
    if (++passed % 100 === 0 || passed === runs)
      console.log(
        `${formatCount(passed)} of ${plural(runs, 'run')} passed, at ${Math.round(cpu / passed)} ms of CPU each`,
      );
  };
  const delegate = (first: number, count: number): Promise<void> =>
    new Promise((resolve) => {
      const flags = ['--seed', String(first), '--runs', String(count)];
      const env = { ...process.env, CAIRN_SIMULATION_JOB: '1' };
      const child = fork(fileURLToPath(import.meta.url), flags, { env });
      stop.signal.addEventListener('abort', () => child.kill());
      child.on('message', (report) => take(report as Report));
      child.on('close', () => resolve());
    });

  const share = Math.ceil(runs / jobs);
  const starts = Array.from({ length: Math.ceil(runs / share) }, (_, job) => job * share);
  if (jobs === 1) await work(options, take);
  else await Promise.all(starts.map((at) => delegate(seed + at, Math.min(share, runs - at))));

  if (passed < runs) {
    if (!stop.signal.aborted) console.error('A job ended before its runs were done.');
    return;
  }
  const events = [...totals].sort().map(([event, count]) => `${event} ${formatCount(count)}`);
  console.log(`Events: ${events.join(', ')}`);
  process.exitCode = 0;
}

const options = new Command('npm run simulate --')
  .description('Drives clients and a server through random edits and faults, and checks the end.')
  .option('--seed <number>', 'the first seed; each run takes the next', atLeast(0), 1)
  .option('--runs <number>', 'how many runs', atLeast(1), 100)
  .option('--jobs <number>', 'how many processes share them', atLeast(1), 1)
  .parse()
  .opts<Options>();

// Until every run has passed, so that a process that stalls and ends early cannot look like success.
process.exitCode = 1;
if (process.env.CAIRN_SIMULATION_JOB) await work(options, (report) => process.send?.(report));
else await lead(options);
