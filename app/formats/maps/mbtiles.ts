import {
  boxOfTile,
  DEEPEST_ZOOM,
  intersect,
  zoomsBetween,
  type Tile,
  type TileRange,
} from '../../shared/maps/tiles';
import type { Bounds } from '../../shared/notes/geography';
import { FormatError } from '../error';
import { boundsFrom, parseMetadata, type Survey, type TileArchive } from './archive';
import type { Row, SqliteFile } from './sqlite-file';
import { unpack } from './tile-data';

const KEY = 'zoom_level, tile_column, tile_row';
const AT = 'zoom_level = ? AND tile_column = ? AND tile_row = ?';
const SURVEYED_TILES = 100_000;

const textOf = (value: unknown): string =>
  value instanceof Uint8Array ? new TextDecoder().decode(value) : String(value);

export class Mbtiles implements TileArchive {
  readonly declaredBounds: Bounds | undefined;
  private readonly entries: Record<string, unknown>;
  /** The table that finds tiles quickly. */
  private readonly index: 'tiles' | 'cairn_index';
  private readonly zooms: readonly number[];
  private readonly countsFromSouth: boolean;

  constructor(private readonly file: SqliteFile) {
    if (!this.has('tiles', [...KEY.split(', '), 'tile_data']))
      throw new FormatError(
        'This is a database, but not an MBTiles map. Convert it to MBTiles, for example with QGIS or GDAL.',
      );
    const rows = this.has('metadata', ['name', 'value'])
      ? file.all('SELECT name, value FROM metadata WHERE value IS NOT NULL LIMIT 1000')
      : [];
    const entries = Object.fromEntries(rows.map((row) => [textOf(row.name), textOf(row.value)]));
    this.entries = { ...parseMetadata(entries.json ?? ''), ...entries };
    this.declaredBounds = boundsFrom((entries.bounds ?? '').split(',').map(Number));
    this.index = this.ensureIndex();
    this.zooms = zoomsBetween(0, DEEPEST_ZOOM).filter((zoom) => this.rowAt(zoom, 0));
    this.countsFromSouth = this.followsTheStandard();
  }

  metadata(): Promise<Record<string, unknown>> {
    return Promise.resolve(this.entries);
  }

  async read([zoom, x, y]: Tile): Promise<Uint8Array | undefined> {
    const where = this.index === 'tiles' ? AT : `rowid = (SELECT id FROM cairn_index WHERE ${AT})`;
    const sql = `SELECT tile_data FROM tiles WHERE ${where} LIMIT 1`;
    const stored = this.file.all(sql, zoom, x, this.flip(zoom, y))[0]?.tile_data;
    const bytes = stored instanceof Uint8Array ? await unpack(stored) : undefined;
    return bytes?.length ? bytes : undefined;
  }

  survey(): Promise<Survey> {
    const levels: TileRange[] = [];
    const examples: Tile[] = [];
    for (const zoom of this.zooms) {
      const { count, ...range } = this.measure(zoom);
      for (const share of [0, 0.3, 0.5, 0.7]) {
        const row = this.rowAt(zoom, Math.floor(Math.min(count, 2000) * share));
        if (row) examples.push([zoom, Number(row.x), this.flip(zoom, Number(row.y))]);
      }
      const last = 2 ** zoom - 1;
      if (count < SURVEYED_TILES) levels.push(range);
      else if (levels.length === 0)
        levels.push({ zoom, left: 0, top: 0, right: last, bottom: last });
      if (count === SURVEYED_TILES) break;
    }
    return Promise.resolve({ levels, examples, maxZoom: this.zooms.at(-1) ?? 0 });
  }

  private measure(zoom: number): TileRange & { count: number } {
    const [found = {}] = this.file.all(
      `SELECT count(*) AS count, min(x) AS west, max(x) AS east, min(y) AS low, max(y) AS high FROM
        (SELECT tile_column AS x, tile_row AS y FROM ${this.index} WHERE zoom_level = ? LIMIT ?)`,
      zoom,
      SURVEYED_TILES,
    );
    const within = (at: unknown): number => Math.max(0, Math.min(2 ** zoom - 1, Number(at) || 0));
    const rows = [found.low, found.high].map((row) => this.flip(zoom, within(row)));
    return {
      zoom,
      count: Number(found.count),
      left: within(found.west),
      right: within(found.east),
      top: Math.min(...rows),
      bottom: Math.max(...rows),
    };
  }

  private rowAt(zoom: number, offset: number): Row | undefined {
    const sql = `SELECT tile_column AS x, tile_row AS y FROM ${this.index} WHERE zoom_level = ? LIMIT 1 OFFSET ?`;
    return this.file.all(sql, zoom, offset)[0];
  }

  private flip(zoom: number, row: number): number {
    return this.countsFromSouth ? 2 ** zoom - 1 - row : row;
  }

  /** Some makers count rows from the north. Their `scheme` is often wrong, so the bounds decide. */
  private followsTheStandard(): boolean {
    const zoom = this.zooms.at(-1) ?? 0;
    const { declaredBounds } = this;
    const row = this.rowAt(zoom, 0);
    if (!row || !declaredBounds) return this.entries.scheme !== 'xyz';
    const fits = (y: number): boolean =>
      intersect(boxOfTile([zoom, Number(row.x), y]), declaredBounds) !== undefined;
    return fits(2 ** zoom - 1 - Number(row.y)) || !fits(Number(row.y));
  }

  private has(table: string, columns: readonly string[]): boolean {
    const present = this.file.all('SELECT lower(name) AS name FROM pragma_table_info(?)', table);
    return columns.every((column) => present.some(({ name }) => name === column));
  }

  /** Without an index every tile would cost a pass over the file, so one is made in memory. */
  private ensureIndex(): 'tiles' | 'cairn_index' {
    const plan = this.file.all(
      `EXPLAIN QUERY PLAN SELECT tile_data FROM tiles WHERE ${AT}`,
      0,
      0,
      0,
    );
    const tables = this.file.all(
      "SELECT 1 FROM sqlite_master WHERE type = 'table' AND lower(name) = 'tiles' AND sql NOT LIKE '%WITHOUT ROWID%'",
    );
    if (tables.length === 0 || !plan.some(({ detail }) => textOf(detail).startsWith('SCAN')))
      return 'tiles';
    this.file.all(
      `CREATE TEMP TABLE cairn_index (zoom_level INT, tile_column INT, tile_row INT, id INT,
        PRIMARY KEY (${KEY})) WITHOUT ROWID`,
    );
    this.file.all(`INSERT OR IGNORE INTO cairn_index SELECT ${KEY}, rowid FROM tiles`);
    return 'cairn_index';
  }
}
