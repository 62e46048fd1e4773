import type { Command } from 'commander';
import { FormatError } from '../formats/error';
import { readNotes } from '../formats/read';
import { quote } from '../formats/records/draft';
import { writeNotes } from '../formats/write';
import { describeLimit } from '../shared/exchange/export-limit';
import type { NoteRecord } from '../shared/exchange/record';
import {
  describePhotosLeftOut,
  EXPORT_FORMATS,
  type ImportReport,
} from '../shared/exchange/report';
import { formatCount, plural } from '../shared/notes/text';
import { recordFilter } from '../shared/query/records';
import { withPassingPhotos } from './convert-photos';
import {
  describeImportError,
  importOptionsFrom,
  withImportOptions,
  type ImportFlags,
} from './import-options';
import { interruptibly } from './interrupt';

export const EXTENSIONS = EXPORT_FORMATS.flatMap(({ extensions }) => extensions)
  .map((extension) => `.${extension}`)
  .join(', ');

export function addConvertCommand(program: Command): void {
  withImportOptions(program.command('convert'))
    .description('convert a file of notes to another format')
    .argument('<IN>', 'the file to read, whose content tells the format, or a folder of photos')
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

  let failed = `Cannot write ${output}`;
  const lines = await withPassingPhotos(format.id, async (photos) => {
    const reading = readNotes(input, { ...importOptionsFrom(flags), photos });
    async function* batches(): AsyncGenerator<NoteRecord[]> {
      try {
        for await (const batch of reading) yield isWanted ? batch.filter(isWanted) : batch;
        checkAnyPlaced(reading.report(), flags);
      } catch (error) {
        failed = `Cannot read ${input}`;
        throw error;
      }
    }
    const leftOut: string[] = [];
    const count = await interruptibly((signal) =>
      writeNotes(output, format.id, batches(), {
        photos,
        onPhotosLeftOut: (lacking) => leftOut.push(describePhotosLeftOut(lacking, format.id)),
        onLimit: (limit) => leftOut.push(describeLimit(limit)),
        signal,
      }),
    );
    const written = `Wrote ${plural(count, 'note')} to ${output} as ${format.name}.`;
    return [...describeReport(reading.report(), flags), ...leftOut, written];
  }).catch((cause: unknown) => {
    throw new Error(`${failed}. ${describeImportError(cause)}`, { cause });
  });
  process.stdout.write([...lines, ''].join('\n'));
}

/** An empty file would pass for a success. */
function checkAnyPlaced(report: ImportReport, flags: ImportFlags): void {
  if (!report.album || report.notes > 0) return;
  const [, ...details] = describeReport(report, flags);
  throw new FormatError(['No photo could be placed.', ...details].join('\n'));
}

export function formatOf(output: string): (typeof EXPORT_FORMATS)[number] {
  const name = output.toLowerCase();
  const format = EXPORT_FORMATS.find(({ extensions }) =>
    extensions.some((e) => name.endsWith(`.${e}`)),
  );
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
  if (report.photos > 0) lines.push(`They have ${plural(report.photos, 'photo')}.`);
  const columns = Object.entries(report.table?.columns ?? {}).map(
    ([role, header]) => `${role}=${quote(header)}`,
  );
  if (columns.length > 0) lines.push(`Columns: ${columns.join(', ')}.`);
  const { places, outliers } = report.whereabouts ?? {};
  lines.push(...report.findings, ...[places, outliers].filter((line) => line !== undefined));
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
  if (report.album?.unplaced)
    lines.push(
      report.album.tracks.length > 0
        ? 'If the camera’s clock is to blame, use --time-zone and --clock-ahead.'
        : 'Use --track FILE.gpx to place photos by their time.',
    );
  return lines;
}
