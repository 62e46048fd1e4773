import { Readable } from 'node:stream';
import { toDegrees } from '../../../shared/notes/position';
import { CUT_MARK, formatBytes } from '../../../shared/notes/text';
import { withSpool, type Spool } from '../../files/scratch';
import { writeZip } from '../../files/write-zip';
import type { OutgoingNote, WriteOptions } from '../../format';
import { EXPORT_VERSION, quote } from '../../records/draft';
import { formatTime } from '../../records/time';
import { Survey } from '../survey';
import { DbfTable, shpHeader, shpRecord, shxFile } from './encode';
import {
  ANY_FIELD,
  fieldsFor,
  KEYS_EXTENSION,
  LEADING_FIELDS,
  MAX_FIELDS,
  MAX_VALUE_BYTES,
  OWN_FIELDS,
  startWithin,
  TRAILING_FIELDS,
  type OwnField,
} from './fields';
import { Losses } from './losses';

const PRJ =
  'GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]';

/** Most programs read no larger table. */
const MAX_TABLE_BYTES = 2 ** 31 - 1;
/** A GIS lets nobody type more than a field's width. */
const MIN_WIDTH = 24;

type Cell = [field: string, value: string];
type Fields = ReadonlyMap<string, string>;

/** Not through GDAL, which would hold the table in memory. With its padding, that can be gigabytes. */
export function writeShapefile(
  batches: AsyncIterable<readonly OutgoingNote[]>,
  { signal, onLimit }: WriteOptions,
): AsyncIterable<Uint8Array> {
  const [survey, losses] = [new Survey(), new Losses()];
  function surveyed(note: OutgoingNote): OutgoingNote {
    survey.add(note);
    losses.addThread(note);
    return { ...note, events: [] };
  }
  async function* write(spool: Spool<OutgoingNote>): AsyncGenerator<Uint8Array> {
    const keys = survey.keys();
    const leftOut = keys.splice(MAX_FIELDS - OWN_FIELDS.length);
    const named = fieldsFor(keys);
    const fields = new Map(keys.sort().map((key) => [key, named.get(key) ?? key]));
    const renamed = [...fields].filter(([key, field]) => key !== field);
    const table = await measure(spool, fields, survey.count, losses);
    const keyList = {
      cairn_format: EXPORT_VERSION,
      keys: Object.fromEntries(renamed.map(([key, field]) => [field, key])),
      left_out: leftOut,
    };
    yield* writeZip(
      [
        ['notes.shp', points(spool, survey)],
        ['notes.shx', Readable.from([shxFile(survey.count, survey.extent)])],
        ['notes.dbf', rows(spool, fields, table)],
        ['notes.prj', PRJ],
        ['notes.cpg', 'UTF-8'],
        [`notes.${KEYS_EXTENSION}`, `${JSON.stringify(keyList, null, 2)}\n`],
      ],
      // Packed harder, a table that is mostly padding would look like a zip bomb.
      { compressionLevel: 1 },
    );
    const tagCounts = new Map(leftOut.map((key) => [key, survey.usesOf(key)]));
    for (const limit of losses.describe(renamed, tagCounts)) onLimit?.(limit);
  }
  return withSpool(batches, surveyed, write, signal);
}

async function measure(
  spool: Spool<OutgoingNote>,
  fields: Fields,
  count: number,
  losses: Losses,
): Promise<DbfTable> {
  const widths = new Map([['descr', MAX_VALUE_BYTES]]);
  const widthOf = (field: string): number => widths.get(field) ?? MIN_WIDTH;
  for await (const notes of spool.batches())
    for (const note of notes)
      for (const [field, value] of cellsOf(note, fields, losses))
        widths.set(field, Math.max(widthOf(field), Buffer.byteLength(value)));
  const names = [...LEADING_FIELDS, ...fields.values(), ...TRAILING_FIELDS];
  const table = new DbfTable(
    names.map((name) => ({ name, width: widthOf(name) })),
    count,
  );
  if (table.size > MAX_TABLE_BYTES)
    throw new Error(
      `The notes need a table of ${formatBytes(table.size)}, and a shapefile holds 2 GB. Export fewer notes, or choose GeoPackage.`,
    );
  return table;
}

async function* points(spool: Spool<OutgoingNote>, survey: Survey): AsyncGenerator<Buffer> {
  yield shpHeader(survey.count, survey.extent);
  let number = 0;
  for await (const notes of spool.batches())
    yield Buffer.concat(
      notes.map(({ lat, lon }) => shpRecord(++number, toDegrees(lon), toDegrees(lat))),
    );
}

async function* rows(
  spool: Spool<OutgoingNote>,
  fields: Fields,
  table: DbfTable,
): AsyncGenerator<Buffer> {
  yield table.start();
  for await (const notes of spool.batches())
    yield Buffer.concat(notes.map((note) => table.row(cellsOf(note, fields))));
  yield table.end();
}

const fits = (text: string): boolean => Buffer.byteLength(text) <= MAX_VALUE_BYTES;

/** Spaces pad a field, so readers drop those at a value's ends. */
const withoutPadding = (text: string): string => text.replace(/^ +|(?<! ) +$/g, '');

function cellsOf(note: OutgoingNote, fields: Fields, losses?: Losses): Cell[] {
  const changed: string[] = [];
  function fit(field: string, value: string, name: () => string): string {
    const trimmed = withoutPadding(value);
    const isCut = !fits(trimmed);
    if (!isCut && trimmed === value) return value;
    changed.push(field);
    losses?.addValue(name(), isCut ? 'cut' : 'trimmed');
    const room = MAX_VALUE_BYTES - Buffer.byteLength(CUT_MARK);
    return isCut ? startWithin(trimmed, room) + CUT_MARK : trimmed;
  }
  const cells: Cell[] = [];
  const descr = fit('descr', note.description, () => 'the description');
  for (const [key, value] of note.tags) {
    const field = fields.get(key);
    if (field) cells.push([field, fit(field, value, () => quote(key))]);
  }
  const own: Record<OwnField, string> = {
    descr,
    status: note.status,
    created_at: formatTime(note.opened.at) ?? '',
    author: fit('author', note.opened.name ?? '', () => 'the author'),
    closed_at: formatTime(note.closedAt) ?? '',
    cairn_src: fit('cairn_src', note.source ?? '', () => 'the source'),
    cairn_id: note.id,
    cairn_ver: fit('cairn_ver', note.revision ?? note.row?.revision ?? '', () => 'the version'),
    cairn_cut: fits(changed.join(' ')) ? changed.join(' ') : ANY_FIELD,
    cairn_fmt: String(EXPORT_VERSION),
  };
  return [...cells, ...Object.entries(own)];
}
