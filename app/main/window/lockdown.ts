import { app, protocol, session, shell } from 'electron';
import { logFailure } from '../failure';
import type { Route } from '../feature';
import { ORIGIN, SCHEME, serveAsset, serveRoute } from './assets';

/** Must run before the app is ready. */
export function lockDown(): void {
  protocol.registerSchemesAsPrivileged([
    {
      scheme: SCHEME,
      privileges: { standard: true, secure: true, supportFetchAPI: true, codeCache: true },
    },
  ]);
  app.on('session-created', (created) => {
    created.setPermissionRequestHandler((_page, _permission, grant) => grant(false));
    created.setPermissionCheckHandler(() => false);
    // Only macOS checks spelling without downloading dictionaries.
    if (process.platform === 'darwin') return;
    created.setSpellCheckerDictionaryDownloadURL(`${ORIGIN}/`);
    created.setSpellCheckerLanguages([]);
    created.setSpellCheckerEnabled(false);
  });
  app.on('web-contents-created', (_, contents) => {
    contents.setWebRTCIPHandlingPolicy('disable_non_proxied_udp');
    contents.on('will-attach-webview', (event) => event.preventDefault());
    contents.on('will-frame-navigate', (event) => {
      // The page may reload itself.
      if (!event.isMainFrame || event.url !== `${ORIGIN}/`) event.preventDefault();
    });
    contents.setWindowOpenHandler(({ url }) => {
      if (/^https?:\/\//.test(url)) shell.openExternal(url).catch(logFailure);
      return { action: 'deny' };
    });
  });
}

/** Gives the page its own files and the routes of main, and nothing else. */
export function servePage(root: string, routeOf: (name: string) => Route | undefined): void {
  const page = session.defaultSession;
  page.protocol.handle(SCHEME, (request) => {
    const name =
      request.url.startsWith(`${ORIGIN}/`) &&
      /^\/([a-z]+)\//.exec(new URL(request.url).pathname)?.[1];
    const route = name ? routeOf(name) : undefined;
    return route ? serveRoute(route, request) : serveAsset(root, request.url);
  });
  const urls = ['http://*/*', 'https://*/*', 'ws://*/*', 'wss://*/*', 'file:///*'];
  page.webRequest.onBeforeRequest({ urls }, (_, answer) => answer({ cancel: true }));
  page.on('will-download', (event) => event.preventDefault());
}
