import { PassThrough, Readable } from 'node:stream';
import yazl from 'yazl';

export type ZipContent = string | AsyncIterable<string | Uint8Array>;

/** Packs the files in their order. Each is read only when its turn has come. */
export async function* writeZip(
  files: Iterable<readonly [name: string, content: ZipContent]>,
  packing: { readonly compressionLevel?: number } = {},
): AsyncGenerator<Uint8Array> {
  const zip = new yazl.ZipFile();
  const output = zip.outputStream.pipe(new PassThrough());
  const fail = (error: Error): void => void output.destroy(error);
  // A fixed time, so that the same notes give the same bytes.
  const options = { ...packing, mtime: new Date(2000, 0, 1), forceDosTimestamp: true };
  const streams: Readable[] = [];
  for (const [name, content] of files) {
    if (typeof content === 'string') {
      zip.addBuffer(Buffer.from(content), name, options);
      continue;
    }
    const stream = Readable.from(content, { objectMode: false }).on('error', fail);
    zip.addReadStream(stream, name, options);
    streams.push(stream);
  }
  zip.on('error', fail).end();
  try {
    yield* output as AsyncIterable<Uint8Array>;
  } finally {
    for (const stream of streams) stream.destroy();
  }
}
