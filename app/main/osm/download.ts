import type { NotesReply } from '../../formats/notes-api/reply';
import { formatTime } from '../../formats/records/time';
import { toParts } from '../../shared/changes/parts';
import { recordToEdit, type NoteRecord } from '../../shared/exchange/record';
import { boxesOf } from '../../shared/maps/tiles';
import type { Bounds } from '../../shared/notes/geography';
import { formatCount } from '../../shared/notes/text';
import type { Download, DownloadProgress } from '../../shared/osm/bridge';
import {
  DUMP_ADVICE,
  MAX_DOWNLOADED_NOTES,
  searchFault,
  squareDegrees,
  type Search,
} from '../../shared/osm/search';
import { describeFailure, PlainError } from '../failure';
import { Timeout, type Api } from './api';
import { PageSize } from './page-size';

export interface DownloadOptions {
  /** Only the notes that changed from then on, by the site's clock. */
  readonly since?: number;
  readonly signal: AbortSignal;
  readonly onProgress: (progress: DownloadProgress) => void;
  readonly maxNotes?: number;
}

/** In a row. By the last, the page is at its smallest, and the box is 1/128 of what it was. */
const MOST_TIMEOUTS = 8;
/** The wait after a timeout doubles this often. */
const LAST_BACKOFF = 3;
const OVERLAP = 5 * 60_000;
/** In degrees: two steps of the site's coordinates. */
const SMALLEST_SIDE = 2e-7;
const TOO_DENSE =
  'The site holds more notes from one second than fit on a page, so some are missing. Narrow the search.';

/** A box, the time from which it is still to be read, and its share of the whole download. */
interface Piece {
  readonly box: Bounds | null;
  readonly from?: number;
  readonly share: number;
}

function halves([west, south, east, north]: Bounds): Bounds[] {
  const middle = (a: number, b: number): number => Number(((a + b) / 2).toFixed(7));
  const [x, y] = [middle(west, east), middle(south, north)];
  return east - west >= north - south
    ? [
        [west, south, x, north],
        [x, south, east, north],
      ]
    : [
        [west, south, east, y],
        [west, y, east, north],
      ];
}

const isSplittable = (box: Bounds | null): box is Bounds =>
  box !== null && Math.max(box[2] - box[0], box[3] - box[1]) >= SMALLEST_SIDE;

/** Rounding a box's edges for the request must not take it over the limit. */
const fitting = (box: Bounds, area: number): Bounds[] =>
  squareDegrees(box) < area * 0.9999 ? [box] : halves(box).flatMap((half) => fitting(half, area));

export const formatBox = (box: Bounds): string => box.map((edge) => edge.toFixed(7)).join(',');

const createdAt = ({ opened }: NoteRecord): number => opened.at ?? -Infinity;

/** The site tells no update time, but it is never earlier than this. */
const lastSeenAt = (record: NoteRecord): number =>
  Math.max(createdAt(record), record.events.at(-1)?.at ?? -Infinity);

const latestOf = (records: Iterable<NoteRecord>, timeOf: typeof createdAt): number =>
  [...records].reduce((latest, record) => Math.max(latest, timeOf(record)), -Infinity);

/** Pages and splits until the set is complete. It never fails: what has arrived is kept. */
export async function download(
  api: Api,
  search: Search,
  options: DownloadOptions,
): Promise<Download> {
  const { signal } = options;
  const pager = new Pager(api, search, options);
  const ending = await pager.run().then(
    (): Partial<Download> => ({ since: pager.nextSince() }),
    (error: unknown): Partial<Download> =>
      signal.aborted ? { isCancelled: true } : { problem: describeFailure(error) },
  );
  const parts = toParts([...pager.records.values()].map(recordToEdit));
  return { parts, asOf: pager.asOf, ...ending };
}

class Pager {
  readonly records = new Map<string, NoteRecord>();
  asOf: number | undefined;
  private done = 0;
  private isShort = false;

  constructor(
    private readonly api: Api,
    private readonly search: Search,
    private readonly options: DownloadOptions,
  ) {}

  async run(): Promise<void> {
    const { bounds } = this.search;
    const fault = searchFault(this.search);
    if (fault) throw new PlainError(fault);
    const limits = await this.api.limits(this.options.signal);
    this.asOf = this.api.now;
    const boxes = bounds ? boxesOf(bounds).flatMap((box) => fitting(box, limits.area)) : [null];
    const size = new PageSize(limits.notes);
    for (const box of boxes)
      await this.read({ box, from: this.options.since, share: 1 / boxes.length }, size);
    if (this.isShort) throw new PlainError(TOO_DENSE);
  }

  /** No later than the start, since a box that was read early may have changed while the others were. */
  nextSince(): number | undefined {
    const latest = latestOf(this.records.values(), lastSeenAt);
    return Number.isFinite(latest)
      ? Math.min(latest, this.asOf ?? latest) - OVERLAP
      : this.options.since;
  }

  private async read({ box, from: start, share }: Piece, size: PageSize): Promise<void> {
    const timeOf = this.options.since === undefined ? createdAt : lastSeenAt;
    let isCrowded = false;
    let [from, first] = [start, start];
    for (;;) {
      const limit: number = isCrowded ? size.largest : size.usual;
      const page = await this.ask({ box, from, share }, limit, size);
      // The site's time goes into sorting the box and into writing the page, and it does not say which.
      if (!page && isSplittable(box)) return this.split({ box, from, share }, size);
      if (!page) continue;
      const { records, count } = page;
      for (const record of records) this.records.set(record.id, record);
      if (count < limit) {
        this.report((this.done += share));
        return;
      }

      const { maxNotes = MAX_DOWNLOADED_NOTES } = this.options;
      if (this.records.size >= maxNotes)
        throw new PlainError(
          `One download takes at most ${formatCount(maxNotes)} notes. ${DUMP_ADVICE}`,
        );
      const next = latestOf(records, timeOf);
      first ??= records[0] && timeOf(records[0]);
      // There is no total, so progress goes by how far the pages have come towards today.
      const way = (next - (first ?? next)) / ((this.asOf ?? Date.now()) - (first ?? next));
      this.report(this.done + share * Math.min(Math.max(way || 0, 0), 1));

      if (next > (from ?? -Infinity)) from = next;
      else if (limit < size.largest) isCrowded = true;
      else return this.split({ box, from, share }, size);
    }
  }

  /** Null if it timed out, and less is worth asking for. */
  private async ask(
    { box, from }: Piece,
    limit: number,
    size: PageSize,
  ): Promise<NotesReply | null> {
    try {
      const page = await this.api.search(this.queryFor(box, from, limit), this.options.signal);
      size.arrived();
      return page;
    } catch (error) {
      if (!(error instanceof Timeout)) throw error;
      this.api.wire.pace.backOff(Math.min(size.timeouts, LAST_BACKOFF));
      size.timedOut(limit);
      if (size.timeouts === MOST_TIMEOUTS) throw error;
      return null;
    }
  }

  private async split({ box, from, share }: Piece, size: PageSize): Promise<void> {
    if (!isSplittable(box)) {
      this.isShort = true;
      // What the site has after that second can still be had.
      if (from !== undefined) await this.read({ box, from: from + 1000, share }, size);
      return;
    }
    for (const half of halves(box)) await this.read({ box: half, from, share: share / 2 }, size);
  }

  private report(fraction: number): void {
    this.options.onProgress({ notes: this.records.size, fraction });
  }

  private queryFor(
    box: Bounds | null,
    from: number | undefined,
    limit: number,
  ): Record<string, string> {
    const { words, user, openOnly } = this.search;
    const isRefresh = this.options.since !== undefined;
    const query = {
      bbox: box && formatBox(box),
      q: words,
      display_name: user,
      // A refresh must hear of the notes that were closed meanwhile.
      closed: openOnly && !isRefresh ? '0' : '-1',
      sort: isRefresh ? 'updated_at' : 'created_at',
      order: 'oldest',
      from: formatTime(from),
      limit: String(limit),
    };
    return Object.fromEntries(
      Object.entries(query).filter((entry): entry is [string, string] => Boolean(entry[1])),
    );
  }
}
