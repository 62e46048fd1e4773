import { z } from 'zod';
import { toFix, type Quality, type Report } from '../../shared/gps/fix';
import { DAY, undoRollover } from '../../shared/gps/time';
import { fromDegrees, isOnGlobe } from '../../shared/notes/position';
import { parseJson } from '../json';
import type { Decode } from './link';

export const GPSD_WATCH = '?WATCH={"enable":true,"json":true};\n';

const MAX_LINE = 100_000;
/** After this many milliseconds without a fix from a receiver, another may take its place. */
const HANDOVER = 30_000;

const number = z.number().optional().catch(undefined);
const text = z.string().optional().catch(undefined);

/** The members that matter of TPV, the position, and of SKY, the satellites. */
const messageSchema = z.object({
  class: z.string(),
  device: text,
  /** What DEVICE, which tells of a receiver coming or going, calls its `device`. */
  path: text,
  time: text,
  mode: number,
  status: number,
  lat: number,
  lon: number,
  alt: number,
  altMSL: number,
  eph: number,
  epx: number,
  epy: number,
  speed: number,
  track: number,
  hdop: number,
  uSat: number,
  satellites: z
    .array(z.object({ used: z.boolean().optional() }))
    .optional()
    .catch(undefined),
});
type Message = z.infer<typeof messageSchema>;

const STATUSES: Partial<Record<number, Quality>> = {
  2: 'dgps',
  3: 'rtk',
  4: 'rtk-float',
  5: 'dead-reckoning',
  8: 'simulated',
};

/** Reads gpsd's JSON protocol. Of several receivers, it keeps to the first that has a fix. */
export function gpsdDecoder(): Decode {
  let rest = '';
  let device: string | undefined;
  let fixedAt = 0;
  let hdop: number | undefined;
  let satellites: number | undefined;
  let untimed = 0;

  function read(message: Message): Report | [] {
    const isGone = message.class === 'DEVICE' && message.path === device;
    if (isGone || performance.now() - fixedAt > HANDOVER) device = undefined;
    if (device && message.device && message.device !== device) return [];
    if (message.class === 'SKY') {
      hdop = message.hdop ?? hdop;
      satellites =
        message.uSat ?? message.satellites?.filter(({ used }) => used).length ?? satellites;
    }
    if (message.class !== 'TPV') return [];
    const { mode = 0, status = 1, lat = NaN, lon = NaN, epx = NaN, epy = NaN } = message;
    const at = undoRollover(Date.parse(message.time ?? ''), Date.now()) || undefined;
    const moment = at === undefined ? -++untimed : at % DAY;
    const position = fromDegrees(lat, lon);
    if (mode < 2) {
      device = undefined;
      return { moment, fix: null, satellites };
    }
    if (!isOnGlobe(position)) return [];
    [device, fixedAt] = [message.device, performance.now()];
    const fix = toFix({
      position,
      at,
      quality: STATUSES[status] ?? (mode === 2 ? '2d' : 'gps'),
      error: message.eph ?? Math.hypot(epx, epy),
      hdop,
      altitude: message.altMSL ?? message.alt,
      speed: message.speed,
      heading: message.track,
    });
    return { moment, fix, satellites };
  }

  return (bytes) => {
    const lines = (rest + bytes.toString('latin1')).split('\n');
    rest = (lines.pop() ?? '').slice(-MAX_LINE);
    const messages = lines.flatMap((line) => parseJson(line, messageSchema) ?? []);
    return messages.length > 0 ? messages.flatMap(read) : null;
  };
}
