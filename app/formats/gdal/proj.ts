import { SerialQueue } from '../../shared/serial-queue';
import type { LonLat } from '../records/centre';
import { featuresIn } from './session';
import { GdalThread } from './thread';

/** Then its memory is given back. */
const IDLE_MS = 30_000;

const queue = new SerialQueue();
let thread: GdalThread | undefined;
let idle: NodeJS.Timeout | undefined;

/** All users of coordinate systems share one GDAL, which has no files. */
const withThread = <Result>(work: (thread: GdalThread) => Promise<Result>): Promise<Result> =>
  queue.run(async () => {
    clearTimeout(idle);
    if (!thread || thread.hasEnded) thread = new GdalThread();
    try {
      return await work(thread);
    } finally {
      idle = setTimeout(() => thread?.close(), IDLE_MS).unref();
    }
  });

/** Gives WKT 2 for a code, a PROJ string or any WKT. Throws a `GdalError` if it cannot be used. */
export const describe = (definition: string): Promise<string> =>
  withThread((gdal) => gdal.call('describe', definition));

export async function toDegrees(definition: string, points: readonly LonLat[]): Promise<LonLat[]> {
  if (points.length === 0) return [];
  const axis = (index: 0 | 1): Float64Array =>
    Float64Array.from(points, (point) =>
      Number.isFinite(point[0] + point[1]) ? point[index] : Infinity,
    );
  const [lons, lats] = await withThread((gdal) =>
    gdal.call('toDegrees', definition, axis(0), axis(1)),
  );
  return Array.from(lons, (lon, index): LonLat => {
    const lat = lats[index] ?? NaN;
    return Math.abs(lon) <= 360 && Math.abs(lat) <= 90 ? [lon, lat] : [NaN, NaN];
  });
}

/** Asks PROJ's own database of systems. */
export const query = <Row>(sql: string): Promise<Row[]> =>
  withThread(async (gdal) => {
    const rows: Row[] = [];
    for await (const lines of gdal.stream('query', sql))
      for (const { properties } of featuresIn(lines)) rows.push(properties as Row);
    return rows;
  });
