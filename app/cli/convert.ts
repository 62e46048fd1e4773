import { extname } from 'node:path';
import type { Command } from 'commander';
import { readNotes } from '../formats/read';
import { quote } from '../formats/records/draft';
import { writeNotes } from '../formats/write';
import type { NoteRecord } from '../shared/exchange/record';
import { EXPORT_FORMATS, type ImportReport } from '../shared/exchange/report';
import { formatCount, plural } from '../shared/notes/text';
import { recordFilter } from '../shared/query/records';
import {
  describeImportError,
  importOptionsFrom,
  withImportOptions,
  type ImportFlags,
} from './import-options';

export const EXTENSIONS = EXPORT_FORMATS.flatMap(({ extensions }) => extensions)
  .map((extension) => `.${extension}`)
  .join(', ');

export function addConvertCommand(program: Command): void {
  withImportOptions(program.command('convert'))
    .description('convert a file of notes to another format')
    .argument('<IN>', 'the file to read; its content tells the format')
    .argument('<OUT>', `the file to write; its extension picks the format (${EXTENSIONS})`)
    .option('--where <QUERY>', 'write only the notes that match, as in the app’s search box')
    .action(convert);
}

async function convert(
  input: string,
  output: string,
  { where, ...flags }: ImportFlags & { readonly where?: string },
): Promise<void> {
  const isWanted = where === undefined ? null : recordFilter(where, Date.now());
  const format = formatOf(output);

  const reading = readNotes(input, importOptionsFrom(flags));
  let failed = `Cannot write ${output}`;
  async function* batches(): AsyncGenerator<NoteRecord[]> {
    try {
      for await (const batch of reading) yield isWanted ? batch.filter(isWanted) : batch;
    } catch (error) {
      failed = `Cannot read ${input}`;
      throw error;
    }
  }
  const count = await writeNotes(output, format.id, batches()).catch((cause: unknown) => {
    throw new Error(`${failed}. ${describeImportError(cause)}`, { cause });
  });
  const written = `Wrote ${plural(count, 'note')} to ${output} as ${format.name}.`;
  process.stdout.write([...describeReport(reading.report(), flags), written, ''].join('\n'));
}

export function formatOf(output: string): (typeof EXPORT_FORMATS)[number] {
  const wanted = extname(output).slice(1).toLowerCase();
  const format = EXPORT_FORMATS.find(({ extensions }) => extensions.some((e) => e === wanted));
  if (format) return format;
  throw new Error(
    `Cannot tell which format to write ${output} in. End it in one of ${EXTENSIONS}.`,
  );
}

export function describeReport(report: ImportReport, flags: ImportFlags): string[] {
  const { format, notes, closed, comments, shapes, skipped, repaired, remarks } = report;
  const lines = [
    `Read ${plural(notes, 'note')} (${formatCount(closed)} closed) and ${plural(comments, 'comment')} from ${format}.`,
  ];
  const columns = Object.entries(report.table?.columns ?? {}).map(
    ([role, header]) => `${role}=${quote(header)}`,
  );
  if (columns.length > 0) lines.push(`Columns: ${columns.join(', ')}.`);
  lines.push(...report.findings);
  if (shapes > 0) {
    const counted = plural(shapes, 'line, area or track', 'lines, areas or tracks');
    lines.push(
      flags.shapes
        ? `Read ${counted}, each as a note at its centre.`
        : `Left out ${counted}. Use --shapes to read each as a note at its centre.`,
    );
  }
  if (remarks.length > 0)
    lines.push(`${formatCount(skipped)} skipped, ${formatCount(repaired)} repaired:`);
  for (const { kind, where, reason } of remarks) lines.push(`  ${where}, ${kind}: ${reason}`);
  const unlisted = skipped + repaired - remarks.length;
  if (unlisted > 0) lines.push(`  and ${formatCount(unlisted)} more`);
  return lines;
}
