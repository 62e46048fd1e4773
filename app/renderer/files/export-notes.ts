import { toRecord } from '../../shared/exchange/record';
import type { ExportFormatId } from '../../shared/exchange/report';
import { createdAt, type Note } from '../../shared/notes/note';
import { ask } from '../bridge';

const BATCH = 2000;

/** Asks where to save, and has main write the notes. Resolves to the file's name, or null if cancelled. */
export async function exportNotes(
  notes: readonly Note[],
  format: ExportFormatId,
  signal?: AbortSignal,
  onProgress?: (fraction: number) => void,
): Promise<string | null> {
  const target = await ask('export.begin', { format });
  if (!target) return null;
  const { job, fileName } = target;
  // An order that owes nothing to this desktop, so that equal notes give equal files.
  const ordered = notes.toSorted((a, b) => createdAt(a) - createdAt(b) || (a.id < b.id ? -1 : 1));
  try {
    for (let start = 0; start < ordered.length && !signal?.aborted; start += BATCH) {
      onProgress?.(start / ordered.length);
      await ask('export.write', {
        job,
        records: JSON.stringify(ordered.slice(start, start + BATCH).map(toRecord)),
      });
    }
  } catch (error) {
    // The first failure is the one to report.
    await ask('export.end', { job, keep: false }).catch(() => undefined);
    throw error;
  }
  const keep = !signal?.aborted;
  await ask('export.end', { job, keep });
  return keep ? fileName : null;
}
