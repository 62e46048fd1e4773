import { z } from 'zod';
import type { ExportLimit } from './export-limit';
import {
  importOptionsSchema,
  type Candidate,
  type LayerSummary,
  type Need,
  type TableLayout,
} from './options';
import { EXPORT_FORMATS, type ImportReport } from './report';

/** A file that main was asked to import. Files are offered one at a time, until `import.close`. */
export type ImportJob = {
  readonly job: number;
  readonly fileName: string;
  /** Counts the readings of this file, each with other options. */
  readonly reading: number;
} & (
  | { readonly phase: 'reading'; readonly fraction: number; readonly parts: number }
  | { readonly phase: 'ready'; readonly report: ImportReport; readonly parts: number }
  | {
      readonly phase: 'failed';
      readonly message: string;
      readonly need?: Need;
      readonly table?: TableLayout;
      readonly layers?: readonly LayerSummary[];
      readonly candidates?: readonly Candidate[];
    }
);

const nothing = z.undefined();
const job = z.int();

export const FILE_REQUESTS = {
  'import.choose': nothing,
  /** One part of the edits that bring the file's notes in. */
  'import.part': z.strictObject({ job, index: z.int().nonnegative() }),
  /** Reads the file again. */
  'import.configure': z.strictObject({ job, options: importOptionsSchema }),
  /** Asks the user for GPX files, along which the next reading places photos, or has it use none. */
  'import.track': z.strictObject({ job, wish: z.enum(['choose', 'forget']) }),
  /** Cancels the job if it is still reading. `keep` holds its parts for `journal.appendImport`. */
  'import.close': z.strictObject({ job, keep: z.boolean() }),

  /** Asks the user where to save. */
  'export.begin': z.strictObject({ format: z.enum(EXPORT_FORMATS.map((format) => format.id)) }),
  /** `records` is the JSON of a list of `NoteRecord`. */
  'export.write': z.strictObject({ job, records: z.string() }),
  'export.end': z.strictObject({ job, keep: z.boolean() }),
} as const;

export interface FileResults {
  'import.part': string;
  /** False when the user cancels. */
  'import.track': boolean;
  /** Null when the user cancels. */
  'export.begin': { readonly job: number; readonly fileName: string } | null;
  'export.end': { readonly photosLeftOut: number; readonly limits: readonly ExportLimit[] };
}

export interface FileEvents {
  import: ImportJob;
}
