import type { Extent } from '../survey';

/** A text field of the table. */
export interface TableField {
  readonly name: string;
  /** In bytes. */
  readonly width: number;
}

const POINT = 1;
const HEADER_BYTES = 100;
const POINT_BYTES = 28;
const INDEX_BYTES = 8;
/** A point's record without its number and length. Lengths and offsets count 16-bit words. */
const CONTENT_WORDS = 10;

function header(bytes: number, extent: Extent = [0, 0, 0, 0]): Buffer {
  const start = Buffer.alloc(HEADER_BYTES);
  start.writeInt32BE(9994);
  start.writeInt32BE((HEADER_BYTES + bytes) / 2, 24);
  start.writeInt32LE(1000, 28);
  start.writeInt32LE(POINT, 32);
  extent.forEach((degrees, index) => start.writeDoubleLE(degrees, 36 + 8 * index));
  return start;
}

export const shpHeader = (count: number, extent?: Extent): Buffer =>
  header(count * POINT_BYTES, extent);

/** `number` counts from 1. */
export function shpRecord(number: number, x: number, y: number): Buffer {
  const record = Buffer.alloc(POINT_BYTES);
  record.writeInt32BE(number);
  record.writeInt32BE(CONTENT_WORDS, 4);
  record.writeInt32LE(POINT, 8);
  record.writeDoubleLE(x, 12);
  record.writeDoubleLE(y, 20);
  return record;
}

export function shxFile(count: number, extent?: Extent): Buffer {
  const index = Buffer.alloc(count * INDEX_BYTES);
  for (let row = 0; row < count; row++) {
    index.writeInt32BE((HEADER_BYTES + row * POINT_BYTES) / 2, row * INDEX_BYTES);
    index.writeInt32BE(CONTENT_WORDS, row * INDEX_BYTES + 4);
  }
  return Buffer.concat([header(index.length, extent), index]);
}

const DESCRIPTOR_BYTES = 32;

/** The table in dBASE III, in which every row has the same length and starts with a space. */
export class DbfTable {
  private readonly offsets = new Map<string, number>();
  private readonly rowBytes: number = 1;

  constructor(
    private readonly fields: readonly TableField[],
    private readonly count: number,
  ) {
    for (const { name, width } of fields) {
      this.offsets.set(name, this.rowBytes);
      this.rowBytes += width;
    }
  }

  get size(): number {
    return this.start().length + this.count * this.rowBytes + 1;
  }

  start(): Buffer {
    const start = Buffer.alloc(DESCRIPTOR_BYTES * (this.fields.length + 1) + 1);
    // The version, and a fixed day, so that the same notes give the same bytes.
    start.set([3, 100, 1, 1]);
    start.writeUInt32LE(this.count, 4);
    start.writeUInt16LE(start.length, 8);
    start.writeUInt16LE(this.rowBytes, 10);
    this.fields.forEach(({ name, width }, index) => {
      const at = DESCRIPTOR_BYTES * (index + 1);
      start.write(name, at);
      start.write('C', at + 11);
      start.writeUInt8(width, at + 16);
    });
    start.write('\r', start.length - 1);
    return start;
  }

  /** Each value must fit its field. */
  row(cells: Iterable<readonly [field: string, value: string]>): Buffer {
    const row = Buffer.alloc(this.rowBytes, ' ');
    for (const [field, value] of cells) row.write(value, this.offsets.get(field) ?? this.rowBytes);
    return row;
  }

  end(): Buffer {
    return Buffer.of(0x1a);
  }
}
