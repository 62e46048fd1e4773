import { app } from 'electron';
import type { Log } from '../logs/log';
import type { Profile } from '../profile/profile';
import { loadPolicy, policyPlaces, type LoadedPolicy } from './policy-file';

/** Chromium's flags that would let another machine answer for a locked address. */
const DETOURS = [
  'host-rules',
  'host-resolver-rules',
  'ignore-certificate-errors',
  'ignore-certificate-errors-spki-list',
];

/** Must run before the app is ready. */
export function startPolicy(profile: Profile, log: Log): LoadedPolicy {
  const places = policyPlaces(process.platform, process.resourcesPath, process.env.CAIRN_POLICY);
  const loaded = loadPolicy(places, profile);
  const { file, fault, policy } = loaded;
  if (file) log.write('policy', `from the ${file.origin}: ${fault ?? 'in force'}`);
  if ([policy.server, policy.maps, policy.openstreetmap].some((part) => part?.locked))
    for (const flag of DETOURS) app.commandLine.removeSwitch(flag);
  return loaded;
}
