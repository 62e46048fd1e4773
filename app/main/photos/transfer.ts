import { appendFile, readFile, rm, stat } from 'node:fs/promises';
import { unlessMissing, type PhotoFolder } from '../../formats/photos/folder';
import { hashOf, photoTypeOf } from '../../formats/photos/identify';
import type { RequestArguments } from '../../shared/desktop/bridge';
import { isPhotoType, MAX_PHOTO_BYTES } from '../../shared/notes/photos';
import type { Failure, Move, PhotoResults } from '../../shared/photos/bridge';
import {
  LACKING_PATH,
  lackingReplySchema,
  OLD_SERVER,
  photoPath,
  pieceReplySchema,
} from '../../shared/photos/protocol';
import { secondsAskedBy } from '../../shared/retry-after';
import { errorReplySchema } from '../../shared/sync/protocol';
import { describeFailure } from '../failure';
import { parseJson } from '../json';
import type { Fetch } from '../network/patience';
import { PARTIAL } from './files';

type Setback = Exclude<Move, { kind: 'moved' | 'damaged' }>;

const failed = (error: unknown): Failure => ({ kind: 'failed', reason: describeFailure(error) });

const stranger = ({ status }: Response): Failure => ({
  kind: 'failed',
  reason: `Something other than a Cairn server answered (HTTP ${status}).`,
});

function setbackIn(response: Response, body: string): Setback {
  const error = parseJson(body, errorReplySchema)?.error;
  if (!error) return stranger(response);
  const { code, message: reason } = error;
  if (code === 'not-found') return { kind: 'absent' };
  if (['invalid', 'forbidden', 'too-large'].includes(code)) return { kind: 'refused', reason };
  return { kind: 'failed', reason, seconds: secondsAskedBy(response.headers.get('retry-after')) };
}

/** Where a reply's bytes belong, unless it is no photo. A proxy may ignore Range, and send the whole. */
function spanOf({ status, headers }: Response): { start: number; size: number } | undefined {
  if (!isPhotoType(headers.get('content-type') ?? '')) return undefined;
  if (status === 200) return { start: 0, size: Number(headers.get('content-length')) };
  const [, start, size] = /^bytes (\d+)-\d+\/(\d+)$/.exec(headers.get('content-range') ?? '') ?? [];
  return status === 206 && size ? { start: Number(start), size: Number(size) } : undefined;
}

/** Moves photos to and from the team's server, a piece for each call. None of its methods rejects. */
export class PhotoTransfer {
  /** The photo being sent, so that it is read and checked once, not for each piece. */
  private sending: { readonly hash: string; readonly bytes: Uint8Array } | undefined;

  constructor(
    private readonly folder: PhotoFolder,
    private readonly fetch: Fetch,
  ) {}

  async lacking({
    after,
  }: RequestArguments<'photos.lacking'>): Promise<PhotoResults['photos.lacking']> {
    try {
      const response = await this.fetch(LACKING_PATH + (after ? `?after=${after}` : ''));
      const body = await response.text();
      const page = response.ok && parseJson(body, lackingReplySchema);
      if (page) return { kind: 'listed', ...page };
      const setback = setbackIn(response, body);
      return { reason: OLD_SERVER, ...setback, kind: 'failed' };
    } catch (error) {
      return failed(error);
    }
  }

  send(piece: RequestArguments<'photos.send'>): Promise<Move> {
    return this.sendPiece(piece).catch(failed);
  }

  receive(piece: RequestArguments<'photos.receive'>): Promise<Move> {
    return this.receivePiece(piece).catch(failed);
  }

  private async sendPiece({
    hash,
    offset,
    length,
  }: RequestArguments<'photos.send'>): Promise<Move> {
    const bytes =
      this.sending?.hash === hash ? this.sending.bytes : await this.folder.inspect(hash);
    if (typeof bytes === 'string') return { kind: bytes };
    this.sending = { hash, bytes };
    const size = bytes.length;
    const response = await this.fetch(`${photoPath(hash)}?size=${size}&offset=${offset}`, {
      method: 'PUT',
      headers: { 'content-type': 'application/octet-stream' },
      body: new Uint8Array(bytes.subarray(offset, offset + length)),
    });
    const body = await response.text();
    const reply = response.ok && parseJson(body, pieceReplySchema);
    if (!reply || reply.received >= size) this.sending = undefined;
    if (reply) return { kind: 'moved', done: reply.received, size };
    const setback = setbackIn(response, body);
    return setback.kind === 'absent'
      ? { kind: 'refused', reason: 'The server has no note with this photo.' }
      : setback;
  }

  private async receivePiece({ hash, length }: RequestArguments<'photos.receive'>): Promise<Move> {
    const partial = (await this.folder.copies.prepare(hash)) + PARTIAL;
    const offset = (await unlessMissing(stat(partial)))?.size ?? 0;
    const response = await this.fetch(photoPath(hash), {
      headers: { range: `bytes=${offset}-${offset + length - 1}` },
    });
    const span = spanOf(response);
    if (!span || !response.body || ![0, offset].includes(span.start)) {
      const body = await response.text();
      // All of it had come, and a kill fell before it was checked.
      return response.status === 416 ? this.finish(hash, partial) : setbackIn(response, body);
    }
    if (span.start < offset) await rm(partial);
    let done = span.start;
    // Written as it comes, so that a piece that breaks off is not lost whole.
    for await (const chunk of response.body as unknown as AsyncIterable<Uint8Array>) {
      await appendFile(partial, chunk);
      done += chunk.length;
      if (done > MAX_PHOTO_BYTES) return this.finish(hash, partial);
    }
    if (done === span.start) return stranger(response);
    return done < span.size ? { kind: 'moved', done, size: span.size } : this.finish(hash, partial);
  }

  private async finish(hash: string, partial: string): Promise<Move> {
    const bytes = await readFile(partial);
    const isSound = hashOf(bytes) === hash && photoTypeOf(bytes) !== undefined;
    if (isSound) await this.folder.copies.add(bytes);
    await rm(partial);
    return isSound
      ? { kind: 'moved', done: bytes.length, size: bytes.length }
      : { kind: 'damaged' };
  }
}
