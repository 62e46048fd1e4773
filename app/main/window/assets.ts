import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { describeFailure } from '../failure';
import type { Route } from '../feature';

/** IndexedDB is kept per origin, so these can never change. */
export const SCHEME = 'cairn-app';
const HOST = 'editor';
export const ORIGIN = `${SCHEME}://${HOST}`;

/** The style element that React Aria adds for everything that can be pressed. */
const PRESSABLE_STYLE = `@layer {
  [data-react-aria-pressable] {
    touch-action: pan-x pan-y pinch-zoom;
  }
}`;

const hashOf = (text: string): string =>
  `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  `style-src 'self' ${hashOf(PRESSABLE_STYLE)} ${hashOf('')}`,
  "font-src 'self'",
  "worker-src 'self'",
  "connect-src 'self'",
  "img-src 'self' data: blob:",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

const TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.mjs': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.json': 'application/json',
  '.geojson': 'application/geo+json',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.woff': 'font/woff',
  '.woff2': 'font/woff2',
};

function assetPath(root: string, address: string): string {
  const { host, pathname } = new URL(address);
  const names = pathname === '/' ? ['index.html'] : decodeURIComponent(pathname).split('/');
  if (host !== HOST || names.some((name) => /^\.|[\\:]/.test(name))) throw new Error('No asset');
  return join(root, ...names);
}

/** Answers a request of the page with a file from inside `root`. */
export async function serveAsset(root: string, address: string): Promise<Response> {
  const headers = { 'content-security-policy': POLICY, 'x-content-type-options': 'nosniff' };
  try {
    const path = assetPath(root, address);
    const type = TYPES[extname(path)] ?? 'application/octet-stream';
    const body = new Uint8Array(await readFile(path));
    return new Response(body, { headers: { ...headers, 'content-type': type } });
  } catch {
    return new Response('Not found', { status: 404, headers });
  }
}

/** What a route gives is data, so it can never run as a page. */
export async function serveRoute(route: Route, request: Request): Promise<Response> {
  const response = await route(request).catch(
    (error: unknown) => new Response(describeFailure(error), { status: 500 }),
  );
  response.headers.set('content-security-policy', "default-src 'none'; sandbox");
  response.headers.set('x-content-type-options', 'nosniff');
  return response;
}
