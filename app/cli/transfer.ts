import { basename } from 'node:path';
import type { Command } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { readNotes } from '../formats/read';
import { writeNotes } from '../formats/write';
import type { Queries } from '../server/database/tables';
import type { ImportCounts } from '../server/notes/import';
import { describeLimit } from '../shared/exchange/export-limit';
import { describePhotosLeftOut, PHOTO_FORMAT } from '../shared/exchange/report';
import { toRecord, type NoteRecord } from '../shared/exchange/record';
import type { Note } from '../shared/notes/note';
import { formatCount, plural } from '../shared/notes/text';
import { compileArgument } from '../shared/query/records';
import { failing } from './backup';
import { describeReport, EXTENSIONS, formatOf } from './convert';
import { withPassingPhotos } from './convert-photos';
import {
  describeImportError,
  importOptionsFrom,
  withImportOptions,
  type ImportFlags,
} from './import-options';
import { interruptibly } from './interrupt';
import { usingStorage, withStorageOptions, type StorageOptions } from './options';

export function addTransferCommands(program: Command): void {
  withImportOptions(withStorageOptions(program.command('import')))
    .description('add a file’s notes to the server, all or none; the server may be running')
    .argument('<FILE>', 'the file to read, whose content tells the format, or a folder of photos')
    .option('--user <name>', 'who brings them in, and so may hide them (default: anonymous)')
    .action(importFile);
  withStorageOptions(program.command('export'))
    .description('write the server’s notes to a file; the server may be running')
    .argument('<FILE>', `the file to write; its extension picks the format (${EXTENSIONS})`)
    .option('--where <QUERY>', 'write only the notes that match, as in the app’s search box')
    .action(exportFile);
}

async function importFile(
  file: string,
  options: StorageOptions & ImportFlags & { readonly user?: string },
): Promise<void> {
  const { importNotes } = await import('../server/notes/import');
  const change = { label: `Import ${basename(file)}`, client: `cairn import ${manifest.version}` };
  const lines = await withPassingPhotos(PHOTO_FORMAT, async (photos) => {
    const batches = readNotes(file, { ...importOptionsFrom(options), photos });
    const source = { ...change, batches, photos, user: options.user };
    const counts = await usingStorage(options, (database) =>
      importNotes(database, source).catch((cause: unknown) => {
        throw new Error(`Nothing was imported from ${file}. ${describeImportError(cause)}`, {
          cause,
        });
      }),
    );
    return [...describeReport(batches.report(), options), describeCounts(counts)];
  });
  console.log(lines.join('\n'));
}

const describeCounts = ({ added, updated, unchanged, photos }: ImportCounts): string =>
  `Added ${plural(added, 'note')}, updated ${formatCount(updated)}, and left ${formatCount(unchanged)} unchanged.` +
  (photos > 0 ? ` Stored ${plural(photos, 'photo')}.` : '');

function noteFilter(query: string): { wantsHidden: boolean; isWanted: (note: Note) => boolean } {
  const now = Date.now();
  const { matches, filters } = compileArgument(query, now);
  const wantsHidden = filters.has('status:hidden');
  return {
    wantsHidden,
    isWanted: (note) => (wantsHidden || note.status !== 'hidden') && matches(note, 0),
  };
}

async function exportFile(
  file: string,
  options: StorageOptions & { readonly where?: string },
): Promise<void> {
  const { isWanted, wantsHidden } = noteFilter(options.where ?? '');
  const format = formatOf(file);
  const { everyNote } = await import('../server/notes/pages');
  async function* batches(db: Queries): AsyncGenerator<NoteRecord[]> {
    for await (const notes of everyNote(db)) yield notes.filter(isWanted).map(toRecord);
  }
  const { readPhoto } = await import('../server/photos/storage');
  const { isWithheld } = await import('../server/photos/claims');
  const leftOut: string[] = [];
  const write = (db: Queries, signal: AbortSignal): Promise<number> =>
    writeNotes(file, format.id, batches(db), {
      photos: {
        read: async (hash) =>
          wantsHidden || !(await isWithheld(db, hash)) ? readPhoto(db, hash) : undefined,
      },
      onPhotosLeftOut: (lacking) => leftOut.push(describePhotosLeftOut(lacking, format.id)),
      onLimit: (limit) => leftOut.push(describeLimit(limit)),
      signal,
    });
  const count = await usingStorage(
    options,
    (database) =>
      interruptibly((signal) => database.read((db) => write(db, signal))).catch(
        failing(`Cannot write ${file}`),
      ),
    { mustExist: true },
  );
  const written = `Wrote ${plural(count, 'note')} to ${file} as ${format.name}.`;
  console.log([...leftOut, written].join('\n'));
}
