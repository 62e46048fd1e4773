import { hash } from 'node:crypto';

/** The 16 bytes of the UUID namespace. Changing them would duplicate every note imported again. */
const NAMESPACE = 'cairn.note.ids.1';

/** A version 5 UUID. */
export function deriveId(name: string): string {
  const hex = hash('sha1', NAMESPACE + name);
  const variant = '89ab'.charAt(parseInt(hex.charAt(16), 16) & 3);
  return `${hex.slice(0, 8)}-${hex.slice(8, 12)}-5${hex.slice(13, 16)}-${variant}${hex.slice(17, 20)}-${hex.slice(20, 32)}`;
}

export const isUuid = (text: string): boolean =>
  /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i.test(text);

/** The source of a note with this OSM id. Negative ids are only a file's own numbering. */
export function osmSource(id: string | undefined): string | undefined {
  const digits = /^\s*0*([1-9]\d{0,17})(?:\.0+)?\s*$/.exec(id ?? '')?.[1];
  return digits && `osm:${digits}`;
}

export const osmIdOf = (source: string | undefined): string | undefined =>
  /^osm:([1-9]\d{0,17})$/.exec(source ?? '')?.[1];
