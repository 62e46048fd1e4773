import { readFileSync, realpathSync, statSync } from 'node:fs';
import { join, resolve, win32 } from 'node:path';
import { z } from 'zod';
import type { Managed, PolicyFile } from '../../shared/admin/bridge';
import { decodePolicy, parsePolicy, type Policy } from '../../shared/admin/policy';
import { codeOf, logFailure } from '../failure';
import type { Profile } from '../profile/profile';

const MAX_BYTES = 1_000_000;

/** In force while the file is broken and no earlier one is known, since it may have held any lock. */
const ALL_LOCKED: Policy = {
  server: { locked: true },
  maps: { sources: [], locked: true },
  openstreetmap: { locked: true },
  defaultTags: { tags: [], locked: true },
};

export interface LoadedPolicy extends Pick<Managed, 'file' | 'fault' | 'isRemembered'> {
  readonly policy: Policy;
}

/** Asks the kernel, because users can set %ProgramData% and %SystemDrive% as they like. */
function windowsDrive(): string {
  try {
    return /[a-z]:/i.exec(realpathSync.native('\\\\?\\GLOBALROOT\\SystemRoot'))?.[0] ?? 'C:';
  } catch {
    return 'C:';
  }
}

function machinePath(platform: NodeJS.Platform): string {
  if (platform === 'win32')
    return win32.join(windowsDrive(), 'ProgramData', 'Cairn', 'policy.json');
  if (platform === 'darwin') return '/Library/Application Support/Cairn/policy.json';
  return '/etc/cairn/policy.json';
}

/** The first that exists counts. The variable comes last, so it can never displace an admin's file. */
export const policyPlaces = (
  platform: NodeJS.Platform,
  resources: string,
  variable: string | undefined,
): PolicyFile[] => [
  { origin: 'machine', path: machinePath(platform) },
  { origin: 'installer', path: join(resources, 'policy.json') },
  ...(variable ? [{ origin: 'variable', path: resolve(variable) } as const] : []),
];

type Reading = { readonly text: string } | { readonly fault: string };

function readPlace({ origin, path }: PolicyFile): Reading | undefined {
  try {
    const stats = statSync(path);
    if (!stats.isFile()) return { fault: 'It is not an ordinary file.' };
    if (stats.size > MAX_BYTES) return { fault: 'It is larger than 1 MB.' };
    const text = decodePolicy(readFileSync(path));
    return text === null ? { fault: 'It is not Unicode text. Save it as UTF-8.' } : { text };
  } catch (error) {
    const code = String(codeOf(error));
    if (code !== 'ENOENT' && code !== 'ENOTDIR')
      return { fault: `It cannot be read (${code}). Every user must be allowed to read it.` };
    return origin === 'variable' ? { fault: 'CAIRN_POLICY names no file.' } : undefined;
  }
}

function firstReading(
  places: readonly PolicyFile[],
): { file: PolicyFile; reading: Reading } | undefined {
  for (const file of places) {
    const reading = readPlace(file);
    if (reading) return { file, reading };
  }
  return undefined;
}

/** Never throws: whatever is wrong with a policy, people must reach their notes. */
export function loadPolicy(
  places: readonly PolicyFile[],
  profile: Pick<Profile, 'settings'>,
): LoadedPolicy {
  const found = firstReading(places);
  // A trial must never stand in for an admin's file.
  const name = found?.file.origin === 'variable' ? 'last-trial-policy' : 'last-policy';
  const copy = profile.settings(name, z.string().nullable());
  let last: string | null = null;
  try {
    last = copy.read() ?? null;
  } catch (error) {
    logFailure(error);
  }
  const remember = (text: string | null): void => {
    if (text !== last) copy.write(text).catch(logFailure);
  };
  const broken = (file: PolicyFile, fault: string): LoadedPolicy => {
    const earlier = parsePolicy(last ?? '');
    const isRemembered = typeof earlier !== 'string';
    return { file, fault, isRemembered, policy: isRemembered ? earlier : ALL_LOCKED };
  };

  if (found) {
    const { file, reading } = found;
    if ('fault' in reading) return broken(file, reading.fault);
    const policy = parsePolicy(reading.text);
    if (typeof policy === 'string') return broken(file, policy);
    remember(reading.text);
    return { file, policy, fault: null, isRemembered: false };
  }
  remember(null);
  return { file: null, policy: {}, fault: null, isRemembered: false };
}

export function toManaged({ policy, ...state }: LoadedPolicy): Managed {
  const { server, maps, openstreetmap, defaultTags, updates } = policy;
  return {
    ...{ ...state, server, openstreetmap, defaultTags },
    maps: maps && { names: maps.sources.map(({ name }) => name), locked: maps.locked },
    updates: updates && { origin: new URL(updates.feed).origin },
  };
}
