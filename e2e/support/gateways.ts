import { once } from 'node:events';
import { createServer as createHttpServer } from 'node:http';
import { connect, createServer, type AddressInfo, type Server, type Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import { createServer as createTlsServer } from 'node:tls';
import type { Issued } from './certificates';

/** Stand-ins for what lies between a desktop and its servers. They reach only ports on loopback. */
export class Gateways {
  /** The origins of the fronts through which anything was sent. */
  readonly reached = new Set<string>();
  /** The `host:port` of each tunnel that the proxy was asked for. */
  readonly tunnels: string[] = [];
  /** The same of each connection that came to a front other than from the proxy. */
  readonly direct: string[] = [];
  private readonly servers: Server[] = [];
  private readonly sockets = new Set<Duplex>();
  private readonly fronts = new Map<string, Server>();

  /** Another address for the server at `url`: https with a certificate, else plain. */
  async front(url: string, issued?: Issued): Promise<string> {
    const relay = (client: Socket): void => {
      client.once('data', () => this.reached.add(origin));
      const upstream = this.keep(connect(Number(new URL(url).port), '127.0.0.1'));
      this.keep(client).pipe(upstream).pipe(client);
    };
    const front = issued
      ? createTlsServer({ key: issued.key, cert: issued.chain.slice(0, -1).join('') }, relay)
      : createServer(relay);
    const host = await this.listen(front);
    const origin = `${issued ? 'https' : 'http'}://${host}`;
    front.on('connection', ({ localPort }: Socket) => {
      if (host.endsWith(`:${localPort ?? ''}`)) this.direct.push(host);
    });
    this.fronts.set(host, front);
    return origin;
  }

  /** A proxy that tunnels to the fronts and to nothing else. */
  async proxy(): Promise<string> {
    const proxy = createHttpServer((_, response) => response.writeHead(403).end());
    proxy.on('connect', ({ url = '' }, client) => {
      this.tunnels.push(url);
      const front = this.fronts.get(url);
      this.keep(client).write(`HTTP/1.1 ${front ? '200 OK' : '403 Forbidden'}\r\n\r\n`);
      if (front) front.emit('connection', client);
      else client.end();
    });
    return `http://${await this.listen(proxy)}`;
  }

  close(): void {
    for (const server of this.servers) server.close();
    for (const socket of this.sockets) socket.destroy();
  }

  private keep<T extends Duplex>(socket: T): T {
    this.sockets.add(socket.on('error', () => socket.destroy()));
    return socket;
  }

  private async listen(server: Server): Promise<string> {
    this.servers.push(server);
    await once(server.listen(0, '127.0.0.1'), 'listening');
    return `127.0.0.1:${(server.address() as AddressInfo).port}`;
  }
}
