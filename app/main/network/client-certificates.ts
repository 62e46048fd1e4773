import type { App } from 'electron';
import type { Send } from '../team/exchange';

/** Whether a server's address is that of `asker`, which Electron calls a URL but gives as `host:port`. */
function isAt(server: string, asker: string): boolean {
  const { protocol, origin } = new URL(server);
  const url = asker.includes('://') ? asker : `https://${asker}`;
  return protocol === 'https:' && URL.canParse(url) && new URL(url).origin === origin;
}

/**
 * Electron gives the user's certificate, which names them, to any host that asks, such as a tile
 * server. This keeps it for the team's server, and for the one that is being joined. That one is known
 * by the requests under way, so they must go through the `Send` that this returns.
 */
export function guardClientCertificates(
  app: Pick<App, 'on'>,
  teamUrls: () => readonly (string | undefined)[],
  send: Send,
): Send {
  const underWay = new Set<{ readonly url: string }>();
  app.on('select-client-certificate', (event, _page, asker, certificates, answer) => {
    event.preventDefault();
    const servers = [...teamUrls(), ...Array.from(underWay, ({ url }) => url)];
    const isTeams = servers.some((server) => server && isAt(server, asker));
    // Whatever its types say, Electron throws for undefined, and goes on without one for null.
    Reflect.apply(answer, undefined, [(isTeams && certificates[0]) || null]);
  });
  return (to, ...rest) => {
    const request = { url: to.url };
    underWay.add(request);
    return send(to, ...rest).finally(() => underWay.delete(request));
  };
}
