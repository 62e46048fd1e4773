import bitIterator from 'unbzip2-stream/lib/bit_iterator.js';
import bzip2 from 'unbzip2-stream/lib/bzip2.js';
import { damagedArchive } from './limits';

const BLOCK_UNIT = 100_000;
/** More than the largest block can take up when packed. */
const READ_AHEAD = 1_200_000;
const PIECE_BYTES = 64 * 1024;

/**
 * Reads one stream after another, as the planet dump has them. The library's own stream unpacks
 * all that it holds at once, whatever that comes to, so its decoder is driven block by block.
 */
export async function* bunzip(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const queue: Buffer[] = [];
  let received = 0;
  let blocks: BlockReader | undefined;
  for await (const chunk of chunks) {
    queue.push(chunk);
    received += chunk.length;
    blocks ??= new BlockReader(queue);
    while (received - blocks.bytesRead > READ_AHEAD) yield* blocks.next();
  }
  while (blocks && (received > blocks.bytesRead || blocks.isInStream)) yield* blocks.next();
}

class BlockReader {
  private readonly bits: ReturnType<typeof bitIterator>;
  private readonly work = new Int32Array(9 * BLOCK_UNIT);
  private blockSize = 0;
  /** Null between streams. */
  private checksum: number | null = null;

  constructor(queue: Buffer[]) {
    this.bits = bitIterator(() => queue.shift());
  }

  get bytesRead(): number {
    return this.bits.bytesRead;
  }

  get isInStream(): boolean {
    return this.checksum !== null;
  }

  next(): Buffer[] {
    const pieces: Buffer[] = [];
    let piece = Buffer.allocUnsafe(PIECE_BYTES);
    let length = 0;
    const put = (byte: number): void => {
      piece[length++] = byte;
      if (length < PIECE_BYTES) return;
      pieces.push(piece);
      [piece, length] = [Buffer.allocUnsafe(PIECE_BYTES), 0];
    };
    try {
      if (this.checksum === null) this.blockSize = bzip2.header(this.bits) * BLOCK_UNIT;
      const { bits, work, blockSize, checksum } = this;
      this.checksum = bzip2.decompress(bits, put, work, blockSize, checksum ?? 0);
    } catch {
      throw damagedArchive('bzip2');
    }
    return length > 0 ? [...pieces, piece.subarray(0, length)] : pieces;
  }
}
