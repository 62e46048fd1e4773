import type { FastifyInstance } from 'fastify';
import type { Gate } from '../http/gate';
import type { PlainRoute } from '../http/plain-route';
export const PHOTO_ROUTES: readonly PlainRoute[] = [];
export async function addPhotoRoutes(
  _app: FastifyInstance,
  _gate: Gate,
  _context: object,
): Promise<void> {}
