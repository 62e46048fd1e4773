import type { FastifyInstance } from 'fastify';
import { SYNC_ROUTES, syncPath } from '../../shared/sync/protocol';
import type { SyncService } from '../sync/service';
import { tokenOf, type Gate } from './gate';
import type { Metrics } from './metrics';

export function addSyncRoutes(
  app: FastifyInstance,
  service: SyncService,
  gate: Gate,
  metrics: Metrics,
): void {
  // The service judges roles, since a viewer's push is refused change by change.
  const onRequest = gate.guard('user');
  for (const route of SYNC_ROUTES)
    app.post(syncPath(route), { onRequest }, async (request, reply) => {
      const gone = new AbortController();
      reply.raw.once('close', () => gone.abort());
      const waiters = route === 'wait' ? 1 : 0;
      metrics.waiting.inc(waiters);
      const json = await service
        .answer(route, tokenOf(request), request.body, gone.signal)
        .finally(() => metrics.waiting.dec(waiters));
      return reply.type('application/json').send(json);
    });
}
