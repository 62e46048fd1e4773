import type { ExportLimit } from '../../../shared/exchange/export-limit';
import { formatCount, plural } from '../../../shared/notes/text';
import type { OutgoingNote } from '../../format';
import { quote } from '../../records/draft';
import { MAX_FIELDS, MAX_VALUE_BYTES } from './fields';

/** Keys have no bound, unlike fields. The file beside the table lists them all. */
const MAX_LISTED = 200;

type Counts = Map<string, number>;

const sum = (counts: Counts): number => [...counts.values()].reduce((a, b) => a + b, 0);

const listed = (counts: Iterable<[string, number]>): string[] =>
  Array.from(counts, ([name, count]) => `${name}: ${plural(count, 'note')}`);

/** What the limits of a shapefile cost in one export. */
export class Losses {
  private readonly cut: Counts = new Map();
  private readonly trimmed: Counts = new Map();
  private readonly threads = { notes: 0, events: 0 };

  /** `name` is what people call the field. */
  addValue(name: string, loss: 'cut' | 'trimmed'): void {
    this[loss].set(name, (this[loss].get(name) ?? 0) + 1);
  }

  addThread({ events }: OutgoingNote): void {
    if (events.length > 0) this.threads.notes++;
    this.threads.events += events.length;
  }

  /** `leftOut` has the number of tags of each key that got no field. */
  describe(renamed: readonly [key: string, field: string][], leftOut: Counts): ExportLimit[] {
    const { cut, trimmed, threads } = this;
    const rare = listed(
      [...leftOut].slice(0, MAX_LISTED).map(([key, count]) => [quote(key), count]),
    );
    if (leftOut.size > MAX_LISTED)
      rare.push(
        `and ${formatCount(leftOut.size - MAX_LISTED)} more, which notes.cairn in the archive lists`,
      );
    return [
      threads.notes > 0 && {
        summary: `${plural(threads.notes, 'thread')} left out, with ${plural(threads.events, 'comment or change of status', 'comments and changes of status')}.`,
        details: [],
      },
      leftOut.size > 0 && {
        summary: `${plural(sum(leftOut), 'tag')} of the ${plural(leftOut.size, 'rarest key')} left out, since a shapefile has ${MAX_FIELDS} fields.`,
        details: rare,
      },
      cut.size > 0 && {
        summary: `${plural(sum(cut), 'value')} cut to ${MAX_VALUE_BYTES} bytes.`,
        details: listed(cut),
      },
      trimmed.size > 0 && {
        summary: `${plural(sum(trimmed), 'value')} without the spaces at either end.`,
        details: listed(trimmed),
      },
      renamed.length > 0 && {
        summary: `${plural(renamed.length, 'key')} renamed, since each field needs its own name of up to 10 bytes, with no punctuation.`,
        details: renamed.map(([key, field]) => `${quote(key)} is ${field}`),
      },
    ].filter((limit) => limit !== false);
  }
}
