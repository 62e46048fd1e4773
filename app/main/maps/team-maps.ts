import { open, readdir, rm, truncate } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import type { z } from 'zod';
import { hashFile } from '../../formats/files/hash';
import {
  checksumSchema,
  MAPS_PATH,
  teamMapsSchema,
  type Checksum,
  type TeamMap,
} from '../../shared/maps/team';
import { PlainError } from '../failure';
import { parseJson } from '../json';
import type { Fetch } from '../network/patience';
import type { Sitting, TeamJob } from './jobs';
import { bodyOf, BusyError, chunksOf, refusalOf } from './replies';

const MAX_JSON_BYTES = 2 ** 22;
const ROOM_CHECK_BYTES = 32 * 2 ** 20;
const TOO_OLD = 'Your team’s server is too old to hand out maps. Ask your admin to upgrade it.';
const GONE = 'The server no longer has this map.';

async function check(response: Response, ifAbsent: string): Promise<void> {
  if (response.ok) return;
  const refusal = await refusalOf(response);
  if (response.status === 401)
    throw new PlainError(
      'The server no longer accepts your token. Ask your admin for a new invite.',
    );
  throw response.status === 404 ? new PlainError(ifAbsent) : refusal;
}

async function jsonOf<T>(response: Response, schema: z.ZodType<T>, ifAbsent: string): Promise<T> {
  await check(response, ifAbsent);
  const value = parseJson((await bodyOf(response, MAX_JSON_BYTES))?.toString() ?? '', schema);
  if (value) return value;
  throw new PlainError(
    'The answer was not a Cairn server’s. This network may want you to sign in.',
  );
}

export const listTeamMaps = async (fetch: Fetch): Promise<TeamMap[]> =>
  (await jsonOf(await fetch(MAPS_PATH), teamMapsSchema, TOO_OLD)).maps;

async function fetchRest(
  fetch: Fetch,
  url: string,
  path: string,
  { bytes, version }: Checksum,
  { signal, report, needRoom }: Sitting,
): Promise<void> {
  const file = await open(path, 'a');
  try {
    let done = (await file.stat()).size;
    if (done >= bytes) return;
    await needRoom(bytes - done);
    const headers = { range: `bytes=${done}-`, 'if-range': `"${version}"` };
    const response = await fetch(url, { headers, signal });
    await check(response, GONE);
    // The file has changed, or a proxy does not pass ranges on. By path, because Windows cannot
    // shorten a file through a handle that appends.
    if (response.status !== 206) await truncate(path, (done = 0));
    let checked = done;
    for await (const chunk of chunksOf(response)) {
      if (done + chunk.length > bytes) throw new BusyError('The map has changed on the server.');
      await file.appendFile(chunk);
      done += chunk.length;
      report(done / bytes, done);
      if (done - checked < ROOM_CHECK_BYTES) continue;
      checked = done;
      await needRoom(0);
    }
    if (done < bytes) throw new BusyError('The connection broke off.');
    await file.sync();
  } finally {
    await file.close();
  }
}

/** Downloads one of the team's maps, checks it against the server's hash, and returns its path. */
export async function fetchTeamMap(fetch: Fetch, job: TeamJob, sitting: Sitting): Promise<string> {
  const { folder, signal, report } = sitting;
  const url = `${MAPS_PATH}/${encodeURIComponent(job.file.name)}`;
  const ask = async (): Promise<Checksum> =>
    jsonOf(await fetch(`${url}/checksum`, { signal }), checksumSchema, GONE);
  let checksum = await ask();
  while (checksum.sha256 === null) {
    report(job.fraction, job.bytes, 'The server is preparing the file…');
    await delay(1000, undefined, { signal });
    checksum = await ask();
  }
  // Named by its hash, so that pieces of two editions are never joined.
  const { sha256, name, bytes, version } = checksum;
  job.file = { name, bytes, version };
  for (const other of await readdir(folder)) if (other !== sha256) await rm(join(folder, other));
  const path = join(folder, sha256);
  await fetchRest(fetch, url, path, checksum, sitting);
  report(1, bytes, 'Checking the file…');
  if ((await hashFile(path, signal)) === sha256) return path;
  await rm(path);
  report(0, 0);
  throw new PlainError('The map arrived damaged, and was discarded. Resume to download it again.');
}
