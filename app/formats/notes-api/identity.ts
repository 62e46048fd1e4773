import { OSM_HOST } from '../../shared/osm/site';
import type { Draft } from '../records/draft';
import { osmSource } from '../records/ids';

const NOTE_URL =
  /^(?:https?:\/\/)?([^?#\s]{1,200}?)\/(?:api\/0\.6\/notes|(?:browse\/)?note)\/(\d+)/i;

export const noteNumberIn = (url = ''): string | undefined => NOTE_URL.exec(url.trim())?.[2];

/** Every server numbers its notes from 1, so a number means something only with its address. */
export function identify(id: string | undefined, url = ''): Pick<Draft, 'source' | 'localId'> {
  const source = osmSource(id);
  if (!source) return { localId: id?.startsWith('-') ? undefined : id };
  const server = NOTE_URL.exec(url.trim())?.[1]?.toLowerCase();
  if (!server || OSM_HOST.test(server)) return { source };
  return { source: source.replace('osm:', () => `notes-api:${server}/`) };
}
