import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { Bridge } from '../shared/desktop/bridge';
import { DROP_CHANNEL, EVENT_CHANNEL, REQUEST_CHANNEL } from './bridge/channels';

/** Empty for anything that is not a file on disk. */
function pathOf(file: object): string {
  try {
    return webUtils.getPathForFile(file as File);
  } catch {
    return '';
  }
}

const bridge: Bridge = {
  request: (name, args) => ipcRenderer.invoke(REQUEST_CHANNEL, name, args),
  on(name, listener): () => void {
    const channel = `${EVENT_CHANNEL}:${name}`;
    const relay = (_: unknown, event: Parameters<typeof listener>[0]): void => listener(event);
    ipcRenderer.on(channel, relay);
    return () => void ipcRenderer.removeListener(channel, relay);
  },
  importDropped(files): void {
    ipcRenderer.send(DROP_CHANNEL, Array.from(files, pathOf).filter(Boolean));
  },
};

contextBridge.exposeInMainWorld('cairn', bridge);
