import { formatDegrees } from '../../shared/notes/position';
import type { Tags } from '../../shared/notes/tags';
import { withSpool, type Spool } from '../files/scratch';
import type { OutgoingNote } from '../format';
import { EXPORT_VERSION } from '../records/draft';
import { formatTime } from '../records/time';
import {
  CELL_LENGTH,
  columnForKey,
  continuationColumn,
  LEADING_COLUMNS,
  TRAILING_COLUMNS,
} from './columns/own';

/** All notes as rows of text. */
export interface NoteTable {
  readonly headers: readonly string[];
  readonly rowCount: number;
  /** The length of the longest value in a column. */
  readonly lengths: readonly number[];
  /** In batches. Each call starts again. */
  rows(): AsyncIterable<string[][]>;
}

type Spooled = [leading: string[], trailing: string[], tags: Tags, continuation: string[]];

/** The last piece is never full, which is how a reader knows that it is the last. */
function splitText(text: string): string[] {
  if (text.length < CELL_LENGTH - 1) return [text];
  const end = /[\uD800-\uDBFF]/.test(text.charAt(CELL_LENGTH - 1)) ? CELL_LENGTH - 1 : CELL_LENGTH;
  return [text.slice(0, end), ...splitText(text.slice(end))];
}

function threadText({ events }: OutgoingNote): string {
  const lines = events.map(({ at, name, action, text, tags = [] }) => {
    const said = [text, ...tags.map((tag) => tag.join('='))].filter(Boolean).join('; ');
    const event = [formatTime(at)?.slice(0, 10), name, action].filter(Boolean).join(' ');
    return said ? `${event}: ${said}` : event;
  });
  const [shown = '', rest] = splitText(lines.join('\n'));
  return rest ? `${shown}… (too long for a cell; the rest is in Cairn)` : shown;
}

function toSpooled(note: OutgoingNote): Spooled {
  const [description = '', ...continuation] = splitText(note.description);
  const values = {
    description,
    status: note.status,
    latitude: formatDegrees(note.lat),
    longitude: formatDegrees(note.lon),
    created_at: formatTime(note.opened.at),
    author: note.opened.name,
    closed_at: formatTime(note.closedAt),
    cairn_thread: threadText(note),
    cairn_source: note.source,
    cairn_id: note.id,
    cairn_version: note.revision ?? note.row?.revision,
    cairn_format: String(EXPORT_VERSION),
  };
  return [
    LEADING_COLUMNS.map((name) => values[name]),
    TRAILING_COLUMNS.map((name) => values[name] ?? ''),
    note.tags,
    continuation,
  ];
}

/** The header needs every key, so the notes wait in a temporary file and not in memory. */
export function withTable<Chunk>(
  batches: AsyncIterable<readonly OutgoingNote[]>,
  write: (table: NoteTable) => AsyncIterable<Chunk>,
  signal?: AbortSignal,
): AsyncIterable<Chunk> {
  const keyLengths = new Map<string, number>();
  const ownLengths: number[] = [];
  let [rowCount, pieces] = [0, 0];
  function measure(row: Spooled): Spooled {
    const [leading, trailing, tags, continuation] = row;
    rowCount++;
    pieces = Math.max(pieces, continuation.length);
    [...leading, ...trailing].forEach(({ length }, index) => {
      ownLengths[index] = Math.max(ownLengths[index] ?? 0, length);
    });
    for (const [key, { length }] of tags)
      keyLengths.set(key, Math.max(keyLengths.get(key) ?? 0, length));
    return row;
  }
  function writeSpooled(spool: Spool<Spooled>): AsyncIterable<Chunk> {
    const keys = [...keyLengths.keys()].sort();
    const continuations = Array.from({ length: pieces }, (_, piece) =>
      continuationColumn(piece + 1),
    );
    const columnOf = new Map(keys.map((key, index) => [key, index]));
    const toCells = ([leading, trailing, tags, continuation]: Spooled): string[] => {
      const middle = new Array<string>(keys.length + pieces).fill('');
      for (const [key, value] of tags) middle[columnOf.get(key) ?? 0] = value;
      continuation.forEach((piece, index) => (middle[keys.length + index] = piece));
      return leading.concat(middle, trailing);
    };
    const own = [...LEADING_COLUMNS, ...TRAILING_COLUMNS].map((_, index) => ownLengths[index] ?? 0);
    return write({
      headers: [
        ...LEADING_COLUMNS,
        ...keys.map(columnForKey),
        ...continuations,
        ...TRAILING_COLUMNS,
      ],
      rowCount,
      lengths: [
        ...own.slice(0, LEADING_COLUMNS.length),
        ...keys.map((key) => keyLengths.get(key) ?? 0),
        ...continuations.map(() => CELL_LENGTH),
        ...own.slice(LEADING_COLUMNS.length),
      ],
      async *rows(): AsyncGenerator<string[][]> {
        for await (const rows of spool.batches()) yield rows.map(toCells);
      },
    });
  }
  return withSpool(batches, (note) => measure(toSpooled(note)), writeSpooled, signal);
}
