import type { ExportLimit } from '../../shared/exchange/export-limit';
import { toRecord } from '../../shared/exchange/record';
import { describePhotosLeftOut, type ExportFormatId } from '../../shared/exchange/report';
import { createdAt, type Note } from '../../shared/notes/note';
import { ask } from '../bridge';

const BATCH = 2000;

interface Exported {
  readonly fileName: string;
  /** Which photos the file lacks, as a sentence. */
  readonly caveat?: string;
  readonly limits: readonly ExportLimit[];
}

/** Asks where to save, and has main write the notes. Null if cancelled. */
export async function saveNotes(
  notes: readonly Note[],
  format: ExportFormatId,
  signal?: AbortSignal,
  onProgress?: (fraction: number) => void,
): Promise<Exported | null> {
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
  const abandon = (): Promise<null> => ask('export.end', { job, keep: false }).then(() => null);
  if (signal?.aborted) return abandon();
  onProgress?.(1);
  // Photos, tables and layers are written last, and that can be cancelled too.
  const cancel = (): void => void abandon().catch(() => undefined);
  signal?.addEventListener('abort', cancel);
  try {
    const { photosLeftOut, limits } = await ask('export.end', { job, keep: true });
    return {
      fileName,
      limits,
      caveat: photosLeftOut > 0 ? describePhotosLeftOut(photosLeftOut, format) : undefined,
    };
  } finally {
    signal?.removeEventListener('abort', cancel);
  }
}
