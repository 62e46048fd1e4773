import { OSM_REFUSAL } from '../../shared/maps/map';
import { secondsAskedBy } from '../../shared/retry-after';
import { PlainError } from '../failure';
import { NetworkError } from '../network/patience';

/** The server may answer later. */
export class BusyError extends PlainError {
  constructor(
    message: string,
    /** How long it asked to be left alone. */
    readonly seconds = 0,
  ) {
    super(message);
  }
}

/** A 400 or 403, which some stores give for a file that they do not have. */
export class VagueRefusal extends PlainError {}

/** A request for a copy was about to reach OpenStreetMap's tile servers. */
export class OsmRefusal extends PlainError {
  constructor() {
    super(OSM_REFUSAL);
  }
}

export const isPassing = (error: unknown): boolean =>
  error instanceof BusyError || (error instanceof NetworkError && !error.isBlocked);

/** The error for a reply that is not the one hoped for. */
export async function refusalOf(response: Response): Promise<PlainError> {
  await response.body?.cancel();
  const { status } = response;
  if (status === 429 || status === 408 || status >= 500)
    return new BusyError(
      `The server is busy or failing (${status}).`,
      secondsAskedBy(response.headers.get('retry-after')),
    );
  const Refusal = status === 400 || status === 403 ? VagueRefusal : PlainError;
  if (status === 401 || status === 403)
    return new Refusal(`The server refuses access (${status}). Check the address and its key.`);
  if (status === 404) return new PlainError('The server has nothing at that address (404).');
  return new Refusal(`The server gave an unexpected answer (${status}). Check the address.`);
}

export async function* chunksOf({ body }: Response): AsyncGenerator<Uint8Array> {
  const reader = body?.getReader();
  if (!reader) return;
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    await reader.cancel().catch(() => undefined);
  }
}

/** Undefined as soon as the body runs past the limit. */
export async function bodyOf(response: Response, limit: number): Promise<Buffer | undefined> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of chunksOf(response)) {
    if ((length += chunk.length) > limit) return undefined;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
