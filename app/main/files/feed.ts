import { PassThrough } from 'node:stream';
import { PlainError } from '../failure';

/** Hands what the page sends to a file's writer. Nothing is at its path until `finish` resolves. */
export class Feed<Item> {
  /** Holds a single item, so the renderer cannot run ahead of the disk. */
  private readonly items = new PassThrough({ objectMode: true, highWaterMark: 1 });
  private readonly written: Promise<unknown>;
  private readonly ended: Promise<unknown>;
  private failure: { readonly error: unknown } | undefined;

  constructor(writer: (items: AsyncIterable<Item>) => Promise<unknown>) {
    // Failures are reported through `written`.
    this.items.on('error', () => undefined);
    this.written = writer(this.items);
    this.ended = this.written.catch((error: unknown) => (this.failure = { error }));
  }

  async write(item: Item): Promise<void> {
    const taken = new Promise((resolve) => this.items.write(item, resolve));
    if (await Promise.race([taken, this.ended])) await this.ended;
    if (this.failure) throw this.failure.error;
  }

  async finish(): Promise<void> {
    this.items.end();
    await this.written;
  }

  async abandon(): Promise<void> {
    this.items.destroy(new PlainError('Writing the file was cancelled.'));
    await this.ended;
  }
}
