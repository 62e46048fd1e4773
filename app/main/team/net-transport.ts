import { net, session } from 'electron';
import type { Transport } from './exchange';

/** Chromium's stack knows the system's proxy and certificates. Its session is not the page's. */
export const netTransport: Transport = ({ url, headers, body }, listener) => {
  const request = net.request({
    method: 'POST',
    url,
    session: session.fromPartition('server', { cache: false }),
    credentials: 'omit',
    redirect: 'manual',
  });
  for (const [name, value] of Object.entries(headers)) request.setHeader(name, value);
  request.on('error', listener.error);
  request.on('redirect', (status) => {
    listener.status(status);
    listener.end();
    request.abort();
  });
  request.on('response', (response) => {
    listener.status(response.statusCode);
    response.on('error', listener.error);
    response.on('end', listener.end);
    response.on('data', listener.data);
  });
  request.end(body);
  return { sent: () => request.getUploadProgress().current, abort: () => request.abort() };
};
