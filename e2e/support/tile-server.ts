import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { rasterTile, type Colour } from './map-file';

/** A tile provider on loopback: any `/Z/X/Y.png`, and `/map.pmtiles` by ranges. */
export class TileServer {
  url = '';
  /** What `/map.pmtiles` serves. */
  file = '';
  readonly requests: IncomingMessage[] = [];
  mostAtOnce = 0;
  /** Returns true if it has dealt with the request itself. */
  intercept: (request: IncomingMessage, response: ServerResponse) => boolean = () => false;
  private open = 0;
  private readonly server = createServer((request, response) => {
    this.requests.push(request);
    this.mostAtOnce = Math.max(this.mostAtOnce, ++this.open);
    response.once('close', () => this.open--);
    if (!this.intercept(request, response)) void this.answer(request, response);
  });

  private constructor(private readonly colour?: Colour) {}

  static async start(colour?: Colour): Promise<TileServer> {
    const tiles = new TileServer(colour);
    await once(tiles.server.listen(0, '127.0.0.1'), 'listening');
    tiles.url = `http://127.0.0.1:${(tiles.server.address() as AddressInfo).port}`;
    return tiles;
  }

  get template(): string {
    return `${this.url}/{z}/{x}/{y}.png`;
  }

  close(): void {
    this.server.close().closeAllConnections();
  }

  private async answer({ url, headers }: IncomingMessage, response: ServerResponse): Promise<void> {
    if (url !== '/map.pmtiles') {
      response.writeHead(200, { 'cache-control': 'max-age=3600' }).end(rasterTile(this.colour));
      return;
    }
    const bytes = await readFile(this.file);
    const [start = 0, end = 0] = headers.range?.match(/\d+/g)?.map(Number) ?? [];
    const part = bytes.subarray(start, end + 1);
    const range = `bytes ${start}-${start + part.length - 1}/${bytes.length}`;
    response.writeHead(206, { 'content-range': range }).end(part);
  }
}
