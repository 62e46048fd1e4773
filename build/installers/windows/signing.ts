import { spawnSync } from 'node:child_process';
import type { WindowsConfiguration } from 'electron-builder';

const AZURE_VARIABLES = {
  endpoint: 'CAIRN_AZURE_ENDPOINT',
  codeSigningAccountName: 'CAIRN_AZURE_ACCOUNT',
  certificateProfileName: 'CAIRN_AZURE_PROFILE',
  publisherName: 'CAIRN_AZURE_PUBLISHER',
} as const;

function byAzure(env: NodeJS.ProcessEnv): WindowsConfiguration {
  const missing = Object.values(AZURE_VARIABLES).filter((name) => !env[name]);
  if (missing.length > 0) throw new Error(`To sign with Azure, also set ${missing.join(', ')}.`);
  const options = Object.entries(AZURE_VARIABLES).map(([option, name]) => [option, env[name]]);
  return {
    azureSignOptions: Object.fromEntries(options) as Record<keyof typeof AZURE_VARIABLES, string>,
  };
}

function byCommand(command: string, env: NodeJS.ProcessEnv): WindowsConfiguration {
  const sign = ({ path }: { path: string }): Promise<void> => {
    // The path goes in a variable, so that it is never part of the command's text.
    const { status } = spawnSync(command, {
      shell: true,
      stdio: 'inherit',
      env: { ...env, CAIRN_SIGN_FILE: path },
    });
    if (status === 0) return Promise.resolve();
    return Promise.reject(new Error(`CAIRN_SIGN_COMMAND could not sign ${path}.`));
  };
  // By default each file would be signed a second time, for SHA-1.
  return { signtoolOptions: { sign, signingHashAlgorithms: ['sha256'] } };
}

/**
 * The keys of publicly trusted certificates stay in a token or a service, so they are used through
 * Azure or a command. A `.pfx` in WIN_CSC_LINK is read by electron-builder itself.
 */
export function windowsSigning(env: NodeJS.ProcessEnv): WindowsConfiguration {
  const azure = Object.values(AZURE_VARIABLES).find((name) => env[name]);
  const ways = [azure, 'CAIRN_SIGN_COMMAND', 'WIN_CSC_LINK'].filter((name) => name && env[name]);
  if (ways.length > 1)
    throw new Error(`${ways.join(' and ')} are different ways to sign. Set only one.`);
  if (azure) return byAzure(env);
  return env.CAIRN_SIGN_COMMAND ? byCommand(env.CAIRN_SIGN_COMMAND, env) : {};
}
