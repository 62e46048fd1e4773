import type { FileHandle } from 'node:fs/promises';
import { z } from 'zod';
import { changeHeaderSchema, type ChangeHeader } from '../../shared/changes/header';
import { PlainError } from '../failure';
import { parseJson } from '../json';
import {
  checkRecord,
  findMarker,
  JOURNAL_FORMAT,
  readFormat,
  readTexts,
  signatureOf,
  type Span,
} from './records';

export const SIGNATURE = signatureOf(JOURNAL_FORMAT);

/** A record's first text. The further texts of an `add` are the change's parts. */
const actionSchema = z.union([
  z.object({ add: changeHeaderSchema }),
  z.object({ remove: z.array(z.string()) }),
]);
export type Action = z.infer<typeof actionSchema>;

export interface Contents {
  /** In the order appended. */
  readonly changes: Map<string, Span & { readonly header: ChangeHeader }>;
  /** Where the next record goes. */
  end: number;
  readonly damaged: boolean;
}

/** Reads every sound record, stepping over damage. */
export async function scan(file: FileHandle): Promise<Contents> {
  const { size } = await file.stat();
  const format = await readFormat(file);
  if (format !== undefined && format > JOURNAL_FORMAT) {
    throw new PlainError(
      'The journal of unsent changes was written by a newer Cairn. Update Cairn to open it.',
    );
  }
  const changes: Contents['changes'] = new Map();
  let damaged = format === undefined;
  let end = damaged ? 0 : SIGNATURE.length;
  for (let at = end; at < size;) {
    const span = await checkRecord(file, at, size);
    const [text = ''] = typeof span === 'string' ? [] : await readTexts(file, span, 1);
    const action = parseJson(text, actionSchema);
    if (typeof span === 'string' || !action) {
      damaged ||= span !== 'torn';
      at = await findMarker(file, at + 1, size);
      continue;
    }
    damaged ||= at !== end;
    if ('add' in action) changes.set(action.add.id, { ...span, header: action.add });
    else for (const id of action.remove) changes.delete(id);
    at = end = span.end;
  }
  return { changes, end: damaged ? size : end, damaged };
}
