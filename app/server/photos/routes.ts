import { Readable } from 'node:stream';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { describeIssue, photoHashSchema } from '../../shared/changes/schema';
import {
  LACKING_PATH,
  lackingReplySchema,
  MAX_PIECE_BYTES,
  photoPath,
  pieceReplySchema,
  type PieceReply,
} from '../../shared/photos/protocol';
import { ANONYMOUS } from '../database/anonymous';
import type { Database } from '../database/database';
import type { Queries } from '../database/tables';
import type { Environment } from '../environment';
import { ServerError } from '../errors';
import { checkRole, tokenOf, type Gate } from '../http/gate';
import type { PlainRoute } from '../http/plain-route';
import { authenticate, type User } from '../users/users';
import { claimsOn, isWithheld } from './claims';
import { findPhoto, listLacking, readFrom, type StoredPhoto } from './storage';
import { takePiece, unknownPhoto } from './upload';

export const PHOTO_ROUTES: readonly PlainRoute[] = [
  {
    path: photoPath('{hash}'),
    name: 'readPhoto',
    summary: 'Read a photo by its SHA-256, or one Range of it',
    access: 'read',
    gives: 'image/*',
    errors: [400, 401, 403, 404, 416, 429],
  },
  {
    path: photoPath('{hash}'),
    method: 'PUT',
    name: 'sendPhoto',
    summary: 'Send the next piece of a photo that a note names',
    access: 'editor',
    query: ['size', 'offset'],
    takes: 'application/octet-stream',
    gives: pieceReplySchema,
    errors: [400, 401, 403, 404, 413, 429],
  },
  {
    path: LACKING_PATH,
    name: 'listLackingPhotos',
    summary: 'List the photos whose files have not come; ?after=HASH gives the next page',
    access: 'user',
    gives: lackingReplySchema,
    errors: [400, 401, 429],
  },
];

interface Context {
  readonly database: Database;
  readonly environment: Environment;
}

const count = z
  .string()
  .regex(/^\d{1,15}$/, 'is not a whole number')
  .transform(Number);
const pathSchema = z.object({ hash: photoHashSchema });
const pieceSchema = z.object({ size: count.pipe(z.int().positive()), offset: count });
const pageSchema = z.object({ after: photoHashSchema.optional() });

function parse<T>(schema: z.ZodType<T>, input: unknown): T {
  const parsed = schema.safeParse(input);
  if (parsed.success) return parsed.data;
  throw new ServerError('invalid', `The request is not valid (${describeIssue(parsed.error)}).`);
}

const notSent = (): ServerError =>
  new ServerError('not-found', 'Whoever added the photo has not sent it yet.');

/** As in the Notes API, a hidden note is for moderators alone. */
async function readablePhoto(db: Queries, hash: string, user: User | null): Promise<StoredPhoto> {
  const photo = await findPhoto(db, hash);
  if (!photo) throw unknownPhoto();
  if (user?.role !== 'moderator' && (await isWithheld(db, hash))) {
    if ((await claimsOn(db, hash)).some(({ standing }) => standing !== 'hidden')) throw notSent();
    throw new ServerError(
      'forbidden',
      'The note is hidden, so only a moderator can get its photos.',
    );
  }
  if (photo === 'lacking') throw notSent();
  return photo;
}

/** Undefined unless the header is one valid range; HTTP lets a server answer others with the whole. */
function rangeOf(
  header: string | undefined,
  size: number,
): [start: number, end: number] | undefined {
  const [, first = '', last = ''] = /^bytes=(\d{0,15})-(\d{0,15})$/.exec(header ?? '') ?? [];
  if (!first) return last ? [Math.max(0, size - Number(last)), size] : undefined;
  if (!last) return [Number(first), size];
  return Number(last) < Number(first)
    ? undefined
    : [Number(first), Math.min(size, Number(last) + 1)];
}

/** A transaction for each piece, so that a slow reader holds up nobody. */
async function* bytesBetween(
  database: Database,
  photo: StoredPhoto,
  start: number,
  end: number,
): AsyncGenerator<Uint8Array> {
  for (let position = start; position < end;) {
    const bytes = await database.read((db) => readFrom(db, photo, position));
    yield bytes.subarray(0, end - position);
    position += bytes.length;
  }
}

async function sendPhoto(
  database: Database,
  request: FastifyRequest,
  reply: FastifyReply,
): Promise<FastifyReply> {
  const { hash } = parse(pathSchema, request.params);
  const photo = await database.read((db) => readablePhoto(db, hash, request.user));
  const range = rangeOf(request.headers.range, photo.size);
  const [start, end] = range ?? [0, photo.size];
  if (start >= end) return reply.code(416).header('content-range', `bytes */${photo.size}`).send();
  if (range) reply.code(206).header('content-range', `bytes ${start}-${end - 1}/${photo.size}`);
  const body = bytesBetween(database, photo, start, request.method === 'HEAD' ? start : end);
  return reply
    .headers({
      'content-type': photo.type,
      'content-length': end - start,
      'content-security-policy': "default-src 'none'; sandbox",
      'accept-ranges': 'bytes',
      etag: `"${hash}"`,
    })
    .send(Readable.from(body, { objectMode: false }));
}

async function receivePiece(
  { database, environment }: Context,
  request: FastifyRequest,
): Promise<PieceReply> {
  const piece = {
    ...parse(pathSchema, request.params),
    ...parse(pieceSchema, request.query),
    bytes: Buffer.isBuffer(request.body) ? request.body : Buffer.alloc(0),
  };
  const taken = await database.write(
    async (db) => {
      const user = await authenticate(db, tokenOf(request));
      checkRole(user, 'editor');
      return takePiece(db, { ...piece, owner: user.key }, environment.now());
    },
    { quiet: true },
  );
  if (taken instanceof ServerError) throw taken;
  return taken;
}

export async function addPhotoRoutes(
  app: FastifyInstance,
  gate: Gate,
  context: Context,
): Promise<void> {
  const { database } = context;
  const path = photoPath(':hash');
  // In a scope of its own, so that the other routes keep their parsers.
  await app.register((photos, _options, done) => {
    photos.removeAllContentTypeParsers();
    photos.addContentTypeParser('*', { parseAs: 'buffer' }, (_request, body, next) =>
      next(null, body),
    );
    photos.get(LACKING_PATH, { onRequest: gate.guard('user', 'photos') }, (request) => {
      const { after = '' } = parse(pageSchema, request.query);
      return database.read((db) => listLacking(db, after, (request.user ?? ANONYMOUS).key));
    });
    photos.get(path, { onRequest: gate.guard('read', 'photos') }, (request, reply) =>
      sendPhoto(database, request, reply),
    );
    photos.put(
      path,
      { onRequest: gate.guard('editor', 'photos'), bodyLimit: MAX_PIECE_BYTES },
      (request) => receivePiece(context, request),
    );
    done();
  });
}
