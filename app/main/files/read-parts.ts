import { readNotes } from '../../formats/read';
import { PartWriter } from '../../shared/changes/parts';
import { recordToEdit } from '../../shared/exchange/record';
import { describeFailure } from '../failure';
import type { ReadingEvent } from './imports';

/** Turns a file into the parts of one change. The last event is `report` or `failure`. */
export async function readParts(path: string, tell: (event: ReadingEvent) => void): Promise<void> {
  let toldPercent = 0;
  const onProgress = (fraction: number): void => {
    const percent = Math.floor(fraction * 100);
    if (percent > toldPercent) tell({ fraction });
    toldPercent = percent;
  };
  const tellPart = (part: string | undefined): void => {
    if (part !== undefined) tell({ part });
  };
  try {
    const reading = readNotes(path, { onProgress });
    const writer = new PartWriter();
    for await (const records of reading) {
      for (const record of records) tellPart(writer.add(recordToEdit(record)));
    }
    tellPart(writer.flush());
    tell({ report: reading.report() });
  } catch (error) {
    tell({ failure: describeFailure(error) });
  }
}
