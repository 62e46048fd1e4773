import type { Page } from '@playwright/test';

/** The bridge as a relay sees it, which passes on any name. */
interface Relayed {
  cairn: {
    request(name: string, args: unknown): Promise<unknown>;
    on(name: string, listener: (event: unknown) => void): () => void;
  };
  passRequest(name: string, args: unknown): Promise<unknown>;
  passListening(name: string): Promise<void>;
  passEvent(name: string, event: unknown): Promise<void>;
}

/** Gives `tab`, in a browser, the bridge that the preload script gave `relay`, in Electron. */
export async function relayBridge(tab: Page, relay: Page): Promise<void> {
  const unlessClosed = (error: unknown): void => {
    if (!tab.isClosed() && !relay.isClosed()) throw error;
  };
  await tab.exposeFunction('passRequest', (name: string, args: unknown) =>
    relay
      .evaluate(({ name, args }) => (window as unknown as Relayed).cairn.request(name, args), {
        name,
        args,
      })
      // As in Electron, a request that is under way when the app ends is never answered.
      .catch((error: unknown) => new Promise(() => unlessClosed(error))),
  );

  const heard = new Set<string>();
  await tab.exposeFunction('passListening', async (name: string) => {
    if (heard.has(name)) return;
    heard.add(name);
    await relay.evaluate((name) => {
      const own = window as unknown as Relayed;
      own.cairn.on(name, (event) => void own.passEvent(name, event));
    }, name);
  });
  await relay.exposeFunction('passEvent', (name: string, detail: unknown) =>
    tab
      .evaluate(({ name, detail }) => dispatchEvent(new CustomEvent(`cairn:${name}`, { detail })), {
        name,
        detail,
      })
      .catch(unlessClosed),
  );

  await tab.addInitScript(() => {
    const own = window as unknown as Relayed;
    own.cairn = {
      request: (name, args) => own.passRequest(name, args),
      on(name, listener): () => void {
        const hear = (event: Event): void => listener((event as CustomEvent).detail ?? undefined);
        addEventListener(`cairn:${name}`, hear);
        void own.passListening(name);
        return () => removeEventListener(`cairn:${name}`, hear);
      },
    };
  });
}

/** What main answers to a request of the page in `relay`. */
export async function fetchThrough(relay: Page, url: string): Promise<Response> {
  const { body, ...init } = await relay.evaluate(async (url) => {
    const reply = await fetch(url);
    const body = new Uint8Array(await reply.arrayBuffer());
    return { body, status: reply.status, headers: Object.fromEntries(reply.headers) };
  }, url);
  return new Response(body.length > 0 ? body : null, init);
}
