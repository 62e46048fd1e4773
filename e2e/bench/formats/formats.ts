import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdtemp, rm, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import { build } from 'esbuild';
import { formatCount } from '../../../app/shared/notes/text';
import { Figures, median, printTable, type BenchOptions } from '../figures';
import { generateOsn } from '../notes';

const JOSM = '/usr/share/josm/josm.jar';
const LARGE_FACTOR = 10;

const run = promisify(execFile);
const here = (name: string): string => join(import.meta.dirname, name);

/** Each run is a fresh process, as opening one file is, so neither side has a warm compiler. */
export async function benchFormats(options: BenchOptions): Promise<void> {
  const folder = await mkdtemp(join(tmpdir(), 'cairn-bench-'));
  try {
    await build({
      entryPoints: [here('read.ts'), here('convert.ts')],
      outdir: folder,
      outExtension: { '.js': '.mjs' },
      bundle: true,
      platform: 'node',
      format: 'esm',
      banner: {
        js: `const require = process.getBuiltinModule('module').createRequire(import.meta.url);`,
      },
    });
    await benchReading(folder, options);
    await benchConverting(folder, options.notes * LARGE_FACTOR);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

async function generate(folder: string, notes: number): Promise<[file: string, label: string]> {
  const file = join(folder, `${notes}.osn`);
  await generateOsn(file, notes);
  return [file, `${formatCount(notes)} notes, ${Math.round((await stat(file)).size / 1e6)} MB`];
}

async function measure(command: string, args: string[], notes: number): Promise<number[]> {
  const [count = 0, ...figures] = (await run(command, args)).stdout.split(' ').map(Number);
  if (count !== notes) throw new Error(`${command} saw ${count} of ${notes} notes.`);
  return figures;
}

async function benchReading(
  folder: string,
  { notes, repeats, baseline }: BenchOptions,
): Promise<void> {
  const [file, label] = await generate(folder, notes);
  const sides = [
    { name: 'Cairn', times: repeats, command: process.execPath, args: [join(folder, 'read.mjs')] },
  ];
  if (!existsSync(JOSM)) console.error(`JOSM is left out: there is no ${JOSM}.`);
  else if (baseline > 0) {
    await run('javac', ['-proc:none', '-cp', JOSM, '-d', folder, here('ReadNotes.java')]);
    const args = [`-Duser.home=${folder}`, '-cp', JOSM + delimiter + folder, 'ReadNotes'];
    sides.push({ name: 'JOSM', times: baseline, command: 'java', args });
  }
  const figures = new Figures<string>('read');
  for (let round = 0; round < Math.max(repeats, baseline); round++)
    for (const { name, command, args } of sides.filter(({ times }) => round < times)) {
      const [wall = NaN, processor = NaN] = await measure(command, [...args, file], notes);
      figures.add(`${name} wall`, wall);
      figures.add(`${name} processor`, processor);
    }
  const cell = (name: string): string => `${Math.round(median(figures.of(name)))} ms`;
  printTable([
    [`Reading ${label}`, 'Wall', 'Processor'],
    ...sides.map(({ name }) => [name, cell(`${name} wall`), cell(`${name} processor`)]),
  ]);
}

async function benchConverting(folder: string, notes: number): Promise<void> {
  const [file, label] = await generate(folder, notes);
  const args = [join(folder, 'convert.mjs'), file, join(folder, 'converted.geojson')];
  const [wall = NaN, processor = NaN, bytes = NaN] = await measure(process.execPath, args, notes);
  const seconds = (time: number): string => `${(time / 1000).toFixed(1)} s`;
  printTable([
    [`Converting ${label}`, 'Wall', 'Processor', 'Peak memory'],
    ['To GeoJSON', seconds(wall), seconds(processor), `${Math.round(bytes / 1e6)} MB`],
  ]);
}
