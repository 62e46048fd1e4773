import type { Flow } from '../flow';
import type { Runtime } from './emscripten';

const STDOUT = 1;
const BATCH_BYTES = 256 * 1024;
const NEWLINE = 10;

/** Passes on what GDAL prints, in batches of whole lines. */
export class Printer {
  private chunks: Buffer[] = [];
  private size = 0;

  constructor(
    { FS }: Runtime,
    private readonly flow: Flow,
    private readonly send: (lines: string) => void,
  ) {
    FS.getStream(STDOUT).stream_ops = {
      write: (_stream, heap, offset, length): number => {
        this.take(Buffer.from(new Uint8Array(heap.buffer, offset, length)));
        return length;
      },
    };
  }

  flush(): void {
    const lines = Buffer.concat(this.chunks).toString();
    this.chunks = [];
    this.size = 0;
    if (lines === '' || this.flow.isCancelled) return;
    this.flow.give();
    this.send(lines);
  }

  private take(chunk: Buffer): void {
    const end = this.size < BATCH_BYTES ? 0 : chunk.lastIndexOf(NEWLINE) + 1;
    if (end > 0) {
      this.chunks.push(chunk.subarray(0, end));
      this.flush();
    }
    this.chunks.push(chunk.subarray(end));
    this.size += chunk.length - end;
  }
}
