import { normaliseServerUrl } from '../sync/invite';

export const OSM_URL = 'https://www.openstreetmap.org';
export const OSM_CREDIT = '© OpenStreetMap contributors';
export const OSM_HOST = /^((www|api)\.)?(openstreetmap|osm)\.org$/;

const OSM_REALM = 'osm:';
const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/;
const SOURCE = /^(osm:|notes-api:.+\/)([1-9]\d{0,17})$/;

/** A note on a public site. */
export interface Link {
  /** Whose numbering it is. With the number it makes a note's `source`, such as `osm:71`. */
  readonly realm: string;
  readonly number: string;
}

export function parseSource(source: string | undefined): Link | undefined {
  const [, realm, number] = (source && SOURCE.exec(source)) || [];
  return realm && number ? { realm, number } : undefined;
}

/** Null unless it is a web address. The API's own address stands for its site. */
export function normaliseSite(address: string): string | null {
  const typed = address.trim();
  const url = normaliseServerUrl(typed.includes('://') ? typed : `https://${typed}`);
  if (!url) return null;
  return OSM_HOST.test(new URL(url).host) ? OSM_URL : url.replace(/(?<!\/)\/api(\/0\.6)?$/, '');
}

export const apiOf = (site: string): string =>
  `${site === OSM_URL ? 'https://api.openstreetmap.org' : site}/api/0.6`;

export const nameOfSite = (site: string): string => new URL(site).host.replace(/^www\./, '');

const isLoopback = (site: string): boolean => LOOPBACK.test(new URL(site).hostname);

export const isUnencrypted = (site: string): boolean =>
  site.startsWith('http:') && !isLoopback(site);

/** A server on this computer is a tunnel to openstreetmap.org or a stand-in for it. Others number their own notes. */
export const realmOf = (site: string): string =>
  site === OSM_URL || isLoopback(site)
    ? OSM_REALM
    : `notes-api:${site.replace(/^https?:\/\//, '').toLowerCase()}/`;

/** Where a realm's notes are. `site` is the server that is set. */
export function siteOf(realm: string, site: string): string {
  if (realm === realmOf(site)) return site;
  if (realm === OSM_REALM) return OSM_URL;
  return normaliseServerUrl(realm.replace('notes-api:', 'https://')) ?? site;
}

export const pageOf = ({ realm, number }: Link, site: string): string =>
  `${siteOf(realm, site)}/note/${number}`;

/** Whether the notes of a realm, or the note of a source, are OpenStreetMap's to credit. */
export const isUnderOdbl = (realm: string): boolean =>
  realm.startsWith(OSM_REALM) || /^notes-api:[^/]*\.openstreetmap\.org\//.test(realm);
