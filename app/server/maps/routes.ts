import type { FastifyInstance } from 'fastify';
import type { Gate } from '../http/gate';
export interface MapOptions {
  readonly dataDir?: string;
}
import type { PlainRoute } from '../http/plain-route';
export const MAP_ROUTES: readonly PlainRoute[] = [];
export async function addMapRoutes(
  _app: FastifyInstance,
  _gate: Gate,
  _options: MapOptions,
): Promise<void> {}
