import type { Report } from '../../shared/gps/fix';
import { plural } from '../../shared/notes/text';
import { FormatError } from '../error';
import { readStart, readUnpacked } from '../files/read-unpacked';
import { NmeaDecoder } from './decoder';

export const LOG_EXTENSIONS = ['nmea', 'nma', 'nme', 'log', 'txt', 'ubx', 'gps'];
const SURELY_LOG = /\.(nmea|nma|nme)(\.gz|\.bz2)?$/i;
const PERHAPS_LOG = /\.(log|txt|ubx|gps)(\.gz|\.bz2)?$/i;

/** By its name, and where that could be a table's, by its start. */
export async function isLog(path: string): Promise<boolean> {
  if (!PERHAPS_LOG.test(path)) return SURELY_LOG.test(path);
  const decoder = new NmeaDecoder();
  const ended = decoder.push(await readStart(path).catch(() => Buffer.alloc(0)));
  return ended.length > 0 || decoder.current() !== undefined;
}

/** Each moment of an NMEA log, with or without a fix. Throws if there is none. */
export async function* readLog(path: string): AsyncGenerator<Report> {
  const decoder = new NmeaDecoder();
  let count = 0;
  for await (const chunk of readUnpacked(path)) {
    const reports = decoder.push(chunk);
    count += reports.length;
    yield* reports;
  }
  const rest = [...decoder.push(Buffer.from('\n')), decoder.current() ?? []].flat();
  yield* rest;
  if (count + rest.length > 0) return;
  const { sound, damaged } = decoder.framer;
  if (damaged > 0)
    throw new FormatError(
      `The log has no position to trust: the checksum is wrong on ${plural(damaged, 'sentence')}. Copy or record it again.`,
    );
  throw new FormatError(
    sound > 0
      ? 'The log has no positions. Set the receiver to send GGA, RMC, GNS or GLL sentences.'
      : 'The file is not an NMEA log. Choose one with lines such as $GPGGA or $GNRMC.',
  );
}
