import { FormatError } from '../../formats/error';
import { readNotes, type ReadOptions } from '../../formats/read';
import { toImportedEdit } from '../../shared/exchange/reimport';
import { describeFailure } from '../failure';
import type { ReadingEvent } from './imports';
import { PartEncoder } from './part-encoder';

/** Drawing the bar competes with the reading where there is no graphics card. */
const PROGRESS_INTERVAL = 250;

/** Turns a file into the parts of one change. The last event is `report` or `failure`. */
export async function readParts(
  input: string | readonly string[],
  tell: (event: ReadingEvent) => void,
  options: ReadOptions = {},
): Promise<void> {
  let toldAt = -Infinity;
  const onProgress = (fraction: number): void => {
    if (performance.now() - toldAt < PROGRESS_INTERVAL) return;
    toldAt = performance.now();
    tell({ fraction });
  };
  const tellPart = (part: Uint8Array<ArrayBuffer> | undefined): void => {
    if (part !== undefined) tell({ part });
  };
  try {
    const reading = readNotes(input, { ...options, onProgress });
    const writer = new PartEncoder();
    for await (const records of reading) {
      for (const record of records) tellPart(writer.add(toImportedEdit(record)));
    }
    tellPart(writer.flush());
    tell({ report: reading.report() });
  } catch (error) {
    tell({
      failure: describeFailure(error),
      question: error instanceof FormatError ? error.question : undefined,
    });
  }
}
