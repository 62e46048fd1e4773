import { isFilled, type Row, type Sheet } from '../tables/sheet';
import { asText } from '../text/json';
import type { LayerRecords } from './records';

/** A layer without geometry, with its field names as the header. */
export const tableAsSheet = (records: LayerRecords): Sheet => ({
  name: records.layer.title,
  where: (line) => `row ${line - 1}`,
  async *rows(): AsyncGenerator<Row[]> {
    const names = records.fieldNames;
    let line = 1;
    yield [{ line, cells: names }];
    for await (const batch of records.batches())
      yield batch
        .map(({ properties }) => ({
          line: ++line,
          cells: names.map((name) => asText(properties[name]) ?? ''),
        }))
        .filter(({ cells }) => cells.some(isFilled));
  },
});
