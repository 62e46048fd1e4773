import os from 'node:os';
import { Argument, Command, InvalidArgumentError, Option } from 'commander';
import { benchDesktop, DESKTOP_STEPS } from './desktop/desktop';
import type { BenchOptions } from './figures';
import { benchFormats } from './formats/formats';
import { benchServer } from './server/server';

const SUITES = { desktop: benchDesktop, formats: benchFormats, server: benchServer };

const atLeast =
  (least: number) =>
  (text: string): number => {
    if (/^\d+$/.test(text) && Number(text) >= least) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${least} up.`);
  };

const command = new Command('npm run bench --')
  .addArgument(new Argument('[suites...]', 'all by default').choices(Object.keys(SUITES)))
  .option('--notes <count>', 'how many notes to generate', atLeast(2000), 100_000)
  .option('--repeats <count>', 'how often to time each step', atLeast(1), 3)
  .option('--baseline <count>', 'how often to time the baseline; 0 leaves it out', atLeast(0), 3)
  .addOption(
    new Option('--steps <names...>', 'only these').choices(DESKTOP_STEPS).default([], 'all'),
  )
  .option('--profiles <folder>', 'save a CPU profile of the page for each timed action')
  .option('--cache <folder>', 'keep the desktop suite’s filled server there, for later runs')
  .parse();

const cores = `${os.availableParallelism()} cores of ${os.cpus()[0]?.model ?? 'an unknown processor'}`;
console.log(`${cores}, ${Math.round(os.totalmem() / 2 ** 30)} GB, ${os.type()}\n`);
for (const [name, run] of Object.entries(SUITES))
  if (command.args.length === 0 || command.args.includes(name))
    await run(command.opts<BenchOptions>());
