import { hostOf, readAddress, type Address } from '../../shared/maps/address';
import { PlainError } from '../failure';

const OSM_DOMAINS = /(^|\.)(openstreetmap\.(org|com|net)|osm\.org)$/;

/** The variable names a stand-in for OpenStreetMap's tile server, which gets the same protection. */
export const osmTileUrl = (): string =>
  process.env.CAIRN_OSM_TILE_URL ?? 'https://tile.openstreetmap.org/{z}/{x}/{y}.png';

export function isOsmUrl(url: string): boolean {
  const host = hostOf(url);
  return OSM_DOMAINS.test(host.replace(/:\d+$/, '')) || host === hostOf(osmTileUrl());
}

export function parseAddress(typed: string): Address {
  const address = readAddress(typed);
  if (typeof address === 'string') throw new PlainError(address);
  return address;
}
