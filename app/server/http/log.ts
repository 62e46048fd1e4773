import type { FastifyReply, FastifyRequest, FastifyServerOptions } from 'fastify';

export interface LogStream {
  write(line: string): void;
}

export const LOG_LEVELS = ['error', 'warn', 'info'] as const;

export interface LogOptions {
  readonly log?: LogStream;
  readonly logLevel?: (typeof LOG_LEVELS)[number];
}

/** The route's pattern stands for the URL, which can hold a token or a note's text. */
export const routeOf = (request: FastifyRequest): string =>
  request.routeOptions.url?.replace(/:(\w+)(\(.*?\))?/g, '{$1}') ?? 'unknown';

export function loggerFor({ log, logLevel = 'warn' }: LogOptions): FastifyServerOptions['logger'] {
  if (!log) return false;
  return {
    level: logLevel,
    formatters: { level: (level) => ({ level }) },
    timestamp: () => `,"time":"${new Date().toISOString()}"`,
    serializers: {
      req: ({ method }) => ({ method }),
      // A driver's error has other members, which quote the rows that it was given.
      err: ({ name, message, stack = '', code, cause }) => ({
        type: name,
        message,
        stack,
        code,
        cause: cause instanceof Error ? cause.message : undefined,
      }),
    },
    // A library's own message may still quote a URL.
    stream: { write: (line) => log.write(line.replace(/cairn_[0-9a-f]{48}/g, 'cairn_…')) },
  };
}

export function logRequest(request: FastifyRequest, reply: FastifyReply): void {
  const { method, ip, user } = request;
  const [status, milliseconds] = [reply.statusCode, Math.round(reply.elapsedTime)];
  const route = routeOf(request);
  request.log.info({ method, route, status, milliseconds, ip, user: user?.name }, 'request');
}
