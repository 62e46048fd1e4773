import type {
  Bridge,
  BridgeEvents,
  RequestArguments,
  RequestName,
  RequestResult,
} from '../shared/desktop/bridge';
import { PARTS_AT_ONCE, type Journal } from './store/journal';
import type { PageCopy } from './store/pulled-pages';
import type { Transport } from './sync/server-client';

declare global {
  interface Window {
    readonly cairn: Bridge;
  }
}

type Arguments<Name extends RequestName> =
  RequestArguments<Name> extends undefined ? [] : [RequestArguments<Name>];

/** Asks the main process. A failure is thrown with main's own words. */
export async function ask<Name extends RequestName>(
  name: Name,
  ...args: Arguments<Name>
): Promise<RequestResult<Name>> {
  const outcome = await window.cairn.request(name, args[0] as RequestArguments<Name>);
  if ('error' in outcome) throw new Error(outcome.error);
  return outcome.value;
}

export const listen = <Name extends keyof BridgeEvents>(
  name: Name,
  listener: (event: BridgeEvents[Name]) => void,
): (() => void) => window.cairn.on(name, listener);

/** Lists of parts that are an import's as main read them, with its job. They need not cross back. */
export const importedParts = new WeakMap<string[], number>();

export const mainJournal: Journal = {
  list: () => ask('journal.list'),
  read: (id) => ask('journal.read', { id }),
  async append(header, parts) {
    const job = importedParts.get(parts);
    // If this fails, a second try sends the parts themselves.
    importedParts.delete(parts);
    if (job !== undefined) return ask('journal.appendImport', { header, job });
    let index = 0;
    for (; parts.length - index > PARTS_AT_ONCE; index += PARTS_AT_ONCE)
      await ask('journal.stage', {
        id: header.id,
        index,
        parts: parts.slice(index, index + PARTS_AT_ONCE),
      });
    return ask('journal.append', { header, parts: parts.slice(index) });
  },
  remove: (ids) => ask('journal.remove', { ids }),
  noteDiscarded: (ids) => ask('discards.add', { ids }),
};

export const mainPageCopy = (store: string): PageCopy => ({
  list: () => ask('pages.list', { store }),
  read: (id) => ask('pages.read', { store, id }),
  write: (entries) => ask('pages.write', { store, entries }),
});

let requests = 0;

export const mainTransport: Transport = async (route, body, signal) => {
  const request = ++requests;
  const cancel = (): void => void ask('server.cancel', { request });
  signal.addEventListener('abort', cancel);
  try {
    return await ask('server.send', { request, route, body });
  } finally {
    signal.removeEventListener('abort', cancel);
  }
};
