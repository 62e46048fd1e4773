import { once } from 'node:events';
import http, { type IncomingHttpHeaders, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { gunzipSync } from 'node:zlib';
import type { SyncRoute } from '../../app/shared/sync/protocol';

interface Reply {
  readonly status: number;
  readonly headers: IncomingHttpHeaders;
  readonly body: Buffer;
}

/** A request that has arrived whole. It hangs until one of its methods settles it. */
export class Call {
  /** The server's, once it has given one. */
  reply: Reply | undefined;

  constructor(
    readonly method: string,
    readonly url: URL,
    readonly headers: IncomingHttpHeaders,
    private readonly bytes: Buffer,
    private readonly response: ServerResponse,
  ) {}

  get route(): string | undefined {
    return this.url.pathname.split('/').at(-1);
  }

  get body(): unknown {
    const isPacked = this.headers['content-encoding'] === 'gzip';
    return JSON.parse((isPacked ? gunzipSync(this.bytes) : this.bytes).toString()) as unknown;
  }

  async pass(path?: string): Promise<void> {
    const reply = await this.forward(path);
    if (reply) this.begin(reply).end(reply.body);
  }

  drop(): void {
    this.response.destroy();
  }

  async dropReply(): Promise<void> {
    await this.forward();
    this.response.destroy();
  }

  async cutShort(): Promise<void> {
    const reply = await this.forward();
    if (!reply) return;
    const half = reply.body.subarray(0, reply.body.length / 2);
    this.begin(reply).write(half, () => this.response.destroy());
  }

  answer(status: number, type: string, text: string, more: IncomingHttpHeaders = {}): void {
    const body = Buffer.from(text);
    this.begin({ status, headers: { 'content-type': type, ...more }, body }).end(body);
  }

  /** No connection is reused, because Chromium silently repeats a request that fails on one. */
  private begin({ status, headers, body }: Reply): ServerResponse {
    const { 'transfer-encoding': _chunked, ...kept } = headers;
    const framing = { 'content-length': body.length, connection: 'close' };
    return this.response.writeHead(status, { ...kept, ...framing });
  }

  private async forward(path = this.url.pathname + this.url.search): Promise<Reply | undefined> {
    try {
      const incoming = await new Promise<http.IncomingMessage>((resolve, reject) => {
        const options = { method: this.method, path, headers: this.headers, agent: false };
        const request = http.request(this.url, options, resolve).on('error', reject);
        this.response.once('close', () => request.destroy());
        request.end(this.bytes);
      });
      const { statusCode: status = 502, headers } = incoming;
      this.reply = { status, headers, body: await buffer(incoming) };
    } catch {
      this.response.destroy();
    }
    return this.reply;
  }
}

export type Treatment = (call: Call) => unknown;

const pass: Treatment = (call) => call.pass();

/** A loopback proxy between desktops and one server, for making the network misbehave. */
export class Link {
  url = '';
  private calls: Call[] = [];
  private treatment = pass;
  private readonly proxy = http.createServer((request, response) => {
    const url = new URL(this.target);
    const asked = new URL(request.url ?? '/', url);
    [url.pathname, url.search] = [asked.pathname, asked.search];
    buffer(request).then(
      (bytes) => {
        const call = new Call(request.method ?? 'POST', url, request.headers, bytes, response);
        this.calls.push(call);
        this.treatment(call);
      },
      () => response.destroy(),
    );
  });

  constructor(private readonly target: string) {}

  async start(): Promise<void> {
    await once(this.proxy.listen(0, '127.0.0.1'), 'listening');
    this.url = `http://127.0.0.1:${(this.proxy.address() as AddressInfo).port}`;
  }

  async stop(): Promise<void> {
    const closed = once(this.proxy.close(), 'close');
    this.proxy.closeAllConnections();
    await closed;
  }

  /** The calls since the treatment last changed, by the end of their path: a route, or a photo's hash. */
  callsTo(route: string): Call[] {
    return this.calls.filter((call) => call.route === route);
  }

  /** Applies to every call from now on. Open ones are cut, so that no long poll outlives it. */
  treat(treatment: Treatment): void {
    this.treatment = treatment;
    this.calls = [];
    this.proxy.closeAllConnections();
  }

  mend(): void {
    this.treat(pass);
  }

  /** Passes `after` calls to the route and holds the later ones. Resolves with the first held. */
  hold(route: SyncRoute, after = 0): Promise<Call> {
    return new Promise((resolve) => {
      this.treat((call) => {
        if (call.route === route && this.callsTo(route).length > after) resolve(call);
        else pass(call);
      });
    });
  }
}
