import { createReadStream, rmSync } from 'node:fs';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/**
 * Gives the function that removes a temporary file or folder. The signal removes it too, and at
 * once, since an interrupted command ends before any `finally` has run.
 */
export function removerOf(path: string, signal?: AbortSignal): () => Promise<void> {
  const options = { recursive: true, force: true, maxRetries: 3 };
  const removeNow = (): void => {
    try {
      rmSync(path, options);
    } catch {
      // Windows keeps what is open. It goes when its writer has stopped.
    }
  };
  signal?.addEventListener('abort', removeNow);
  return () => {
    signal?.removeEventListener('abort', removeNow);
    return rm(path, options);
  };
}

/** Items that wait on disk and not in memory. */
export interface Spool<Item> {
  /** For other temporary files. It goes with the spool. */
  readonly folder: string;
  /** Each call starts again. */
  batches(): AsyncIterable<Item[]>;
}

const ITEMS_PER_LINE = 200;

/** For a format that must have seen every note before it can write the first. */
export async function* withSpool<Given, Item, Chunk>(
  batches: AsyncIterable<readonly Given[]>,
  toItem: (given: Given) => Item,
  write: (spool: Spool<Item>) => AsyncIterable<Chunk>,
  signal?: AbortSignal,
): AsyncGenerator<Chunk> {
  async function* lines(): AsyncGenerator<string> {
    for await (const batch of batches)
      for (let from = 0; from < batch.length; from += ITEMS_PER_LINE)
        yield `${JSON.stringify(batch.slice(from, from + ITEMS_PER_LINE).map(toItem))}\n`;
  }
  const folder = await mkdtemp(join(tmpdir(), 'cairn-table-'));
  const remove = removerOf(folder, signal);
  try {
    const path = join(folder, 'rows');
    await writeFile(path, lines());
    yield* write({ folder, batches: () => readLines<Item[]>(path, signal) });
  } finally {
    await remove();
  }
}

async function* readLines<Value>(path: string, signal?: AbortSignal): AsyncGenerator<Value> {
  signal?.throwIfAborted();
  let rest = '';
  for await (const chunk of createReadStream(path, 'utf8') as AsyncIterable<string>) {
    signal?.throwIfAborted();
    const [first = '', ...others] = chunk.split('\n');
    const whole = [rest + first, ...others];
    rest = whole.pop() ?? '';
    for (const line of whole) yield JSON.parse(line) as Value;
  }
}
