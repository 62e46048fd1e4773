import { createReadStream } from 'node:fs';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { checksumSchema, MAPS_PATH, teamMapsSchema } from '../../shared/maps/team';
import type { Gate } from '../http/gate';
import type { PlainRoute } from '../http/plain-route';
import { MapFolder } from './folder';

export interface MapOptions {
  /** The folder of the map files that members may download. */
  readonly mapsDir?: string;
}

type Named = { Params: { name: string } };

export const MAP_ROUTES: readonly PlainRoute[] = [
  {
    path: MAPS_PATH,
    name: 'listMaps',
    summary: 'List the team’s map files',
    access: 'user',
    gives: teamMapsSchema,
    errors: [],
  },
  {
    path: `${MAPS_PATH}/{name}`,
    name: 'downloadMap',
    summary: 'Download a map file, or with Range and If-Range a part of it',
    access: 'user',
    gives: 'application/octet-stream',
    errors: [404],
  },
  {
    path: `${MAPS_PATH}/{name}/checksum`,
    name: 'mapChecksum',
    summary: 'Read a map file’s SHA-256, which is null until the server has worked it out',
    access: 'user',
    gives: checksumSchema,
    errors: [404],
  },
];

/** Undefined for anything but one well-formed range, which HTTP says to answer with the whole. */
function rangeIn(header: string, size: number): { start: number; end: number } | undefined {
  const [, first = '', last = ''] = /^bytes=(\d*)-(\d*)$/.exec(header) ?? [];
  if (first === '')
    return last === '' ? undefined : { start: Math.max(0, size - Number(last)), end: size - 1 };
  if (last !== '' && Number(last) < Number(first)) return undefined;
  return { start: Number(first), end: Math.min(last === '' ? size : Number(last), size - 1) };
}

async function sendMap(
  folder: MapFolder,
  { params, headers, method }: FastifyRequest<Named>,
  reply: FastifyReply,
): Promise<FastifyReply> {
  const { name, bytes, version } = await folder.find(params.name);
  const etag = `"${version}"`;
  const isCurrent = (headers['if-range'] ?? etag) === etag;
  const range = isCurrent ? rangeIn(headers.range ?? '', bytes) : undefined;
  const { start, end } = range ?? { start: 0, end: bytes - 1 };
  reply.headers({ etag, 'accept-ranges': 'bytes' });
  if (start > end) return reply.code(416).header('content-range', `bytes */${bytes}`).send();
  if (range) reply.code(206).header('content-range', `bytes ${start}-${end}/${bytes}`);
  reply.type('application/octet-stream').header('content-length', end - start + 1);
  return reply.send(
    method === 'HEAD' ? undefined : createReadStream(folder.pathOf(name), { start, end }),
  );
}

export async function addMapRoutes(
  app: FastifyInstance,
  gate: Gate,
  { mapsDir }: MapOptions,
): Promise<void> {
  const folder = new MapFolder(mapsDir);
  const onRequest = gate.guard('user');
  await app.register((routes, _options, done) => {
    routes.addHook('onClose', (_app, closed) => {
      folder.close();
      closed();
    });
    routes.get(MAPS_PATH, { onRequest }, async () => ({ maps: await folder.list() }));
    routes.get<Named>(`${MAPS_PATH}/:name/checksum`, { onRequest }, ({ params }) =>
      folder.checksum(params.name),
    );
    routes.route<Named>({
      // Fastify's own HEAD would read the whole file.
      method: ['GET', 'HEAD'],
      url: `${MAPS_PATH}/:name`,
      onRequest,
      compress: false,
      handler: (request, reply) => sendMap(folder, request, reply),
    });
    done();
  });
}
