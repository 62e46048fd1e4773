import { cpus, freemem, release, totalmem } from 'node:os';
import { basename } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { app } from 'electron';
import { writeAtomically } from '../../formats/files/atomic';
import type { PageFacts } from '../../shared/admin/bridge';
import type { Host } from '../feature';
import { scrub } from '../logs/log';
import { uncachedSession } from '../network/web';
import { freeDiskBytes } from '../profile/free-disk';
import type { LoadedPolicy } from './policy-file';

const DIAGNOSTICS_FORMAT = 1;
/** A proxy script on a network that is down can take far longer. */
const PROXY_PATIENCE_MS = 2000;

const originOf = (url: string | undefined): string | undefined => url && new URL(url).origin;

/** Of tags and maps only their number, since their names and addresses tell where a team works. */
function describePolicy({ file, fault, isRemembered, policy }: LoadedPolicy): object | null {
  const { server, maps, openstreetmap: osm, defaultTags, updates } = policy;
  return (
    file && {
      from: file.origin,
      fault: fault && scrub(fault),
      isRemembered,
      server: server && { origin: originOf(server.url), locked: server.locked },
      maps: maps && { sources: maps.sources.length, locked: maps.locked },
      openstreetmap: osm && {
        origin: originOf(osm.url),
        hasClientId: !!osm.clientId,
        locked: osm.locked,
      },
      defaultTags: defaultTags && { count: defaultTags.tags.length, locked: defaultTags.locked },
      updates: updates && { origin: originOf(updates.feed) },
    }
  );
}

const proxyFor = (url: string): Promise<string> =>
  Promise.race([uncachedSession().resolveProxy(url), delay(PROXY_PATIENCE_MS, 'unknown')]).catch(
    () => 'unknown',
  );

async function gather(
  host: Host,
  loaded: LoadedPolicy,
  page: PageFacts | undefined,
): Promise<object> {
  const { team } = host.membership;
  const { electron, chrome, node } = process.versions;
  return {
    format: DIAGNOSTICS_FORMAT,
    savedAt: new Date().toISOString(),
    versions: { cairn: app.getVersion(), electron, chrome, node },
    system: {
      platform: process.platform,
      release: release(),
      arch: process.arch,
      locale: app.getLocale(),
      cores: cpus().length,
      memoryBytes: totalmem(),
      freeMemoryBytes: freemem(),
      freeDiskBytes: await freeDiskBytes(host.profile.folder).catch(() => undefined),
      isInstalled: app.isPackaged,
      isSandboxed: !app.commandLine.hasSwitch('no-sandbox'),
      graphics: app.getGPUFeatureStatus(),
    },
    policy: describePolicy(loaded),
    team: team && { origin: originOf(team.url), role: team.role, proxy: await proxyFor(team.url) },
    ...page,
    log: host.log.read(),
  };
}

/** Asks where, and returns the file's name. There are no facts from a page that could not start. */
export async function saveDiagnostics(
  host: Host,
  loaded: LoadedPolicy,
  page?: PageFacts,
): Promise<string | null> {
  const filePath = await host.dialogs.save({
    purpose: 'diagnostics',
    title: 'Save Diagnostics',
    name: `cairn-diagnostics-${new Date().toISOString().slice(0, 10)}.json`,
    filter: { name: 'JSON', extensions: ['json'] },
  });
  if (!filePath) return null;
  await writeAtomically(filePath, `${JSON.stringify(await gather(host, loaded, page), null, 2)}\n`);
  return basename(filePath);
}
