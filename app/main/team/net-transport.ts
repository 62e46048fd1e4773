import { net } from 'electron';
import { uncachedSession } from '../network/web';
import type { Transport } from './exchange';

export const netTransport: Transport = ({ url, headers, body }, listener) => {
  const request = net.request({
    method: 'POST',
    url,
    session: uncachedSession(),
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
    listener.status(response.statusCode, [response.headers['retry-after']].flat()[0]);
    response.on('error', listener.error);
    response.on('end', listener.end);
    response.on('data', listener.data);
  });
  request.end(body);
  return { sent: () => request.getUploadProgress().current, abort: () => request.abort() };
};
