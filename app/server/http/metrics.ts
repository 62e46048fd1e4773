import type { FastifyReply, FastifyRequest } from 'fastify';
import { Counter, Gauge, Histogram, Registry } from 'prom-client';
import { readServer, type Database } from '../database/database';
import { routeOf } from './log';

/** Labels come only from the server's own routes, so callers can neither add series nor leak text. */
export class Metrics {
  private readonly registry = new Registry();

  private readonly requests = new Counter({
    name: 'cairn_http_requests_total',
    help: 'Requests answered by this process.',
    labelNames: ['method', 'route', 'status'],
    registers: [this.registry],
  });

  private readonly durations = new Histogram({
    name: 'cairn_http_request_duration_seconds',
    help: 'Time from a request to the end of its reply.',
    labelNames: ['method', 'route'],
    buckets: [0.005, 0.025, 0.1, 0.25, 1, 5, 30],
    registers: [this.registry],
  });

  readonly waiting = this.gauge('cairn_live_clients', 'Desktops waiting for news in this process.');
  private readonly notes = this.gauge('cairn_notes', 'Notes stored, hidden ones included.');
  private readonly changes = this.gauge('cairn_changes', 'Changes in the commit log.');
  private readonly memory = this.gauge('process_resident_memory_bytes', 'Resident memory.');
  private readonly started = this.gauge('process_start_time_seconds', 'Start, in Unix time.');

  constructor(private readonly database: Database) {
    this.started.set(Math.round(performance.timeOrigin / 1000));
  }

  observe(request: FastifyRequest, reply: FastifyReply): void {
    const labels = { method: request.is404 ? 'other' : request.method, route: routeOf(request) };
    this.requests.inc({ ...labels, status: reply.statusCode });
    this.durations.observe(labels, reply.elapsedTime / 1000);
  }

  async send(reply: FastifyReply): Promise<FastifyReply> {
    const server = await this.database.read(readServer);
    this.notes.set(server.last_note);
    this.changes.set(server.last_change);
    this.memory.set(process.memoryUsage.rss());
    return reply.type(this.registry.contentType).send(await this.registry.metrics());
  }

  private gauge(name: string, help: string): Gauge {
    return new Gauge({ name, help, registers: [this.registry] });
  }
}
