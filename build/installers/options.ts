import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { decodePolicy, parsePolicy } from '../../app/shared/admin/policy';
import manifest from '../../package.json' with { type: 'json' };
import { messageOf } from '../../app/shared/notes/text';

export const USAGE = `Usage: npm run dist -- [OPTION…] [TARGET…]

  --policy FILE      Check this policy and bake it in
  --out DIR          Write here instead of release/
  --app-version V    Use this version instead of the one in package.json
  --uncompressed     Make large installers quickly, for tests`;

const OPTIONS = {
  policy: { type: 'string' },
  out: { type: 'string' },
  'app-version': { type: 'string' },
  uncompressed: { type: 'boolean' },
} as const;

/** What semver, dpkg and rpm all take. */
const VERSION = /^(0|[1-9]\d*)(\.(0|[1-9]\d*)){2}(-[0-9a-z]+(\.[0-9a-z]+)*)?$/i;

export interface Options {
  readonly targets: readonly string[];
  /** The text of a valid policy. */
  readonly policy: string | undefined;
  readonly out: string | undefined;
  readonly version: string;
  readonly compress: boolean;
}

async function readPolicy(file: string): Promise<string> {
  const bytes = await readFile(file).catch((error: unknown) => {
    throw new Error(`Could not read the policy ${file}: ${messageOf(error)}`);
  });
  const text = decodePolicy(bytes);
  if (text === null) throw new Error(`The policy ${file} is not text. Save it as UTF-8.`);
  const policy = parsePolicy(text);
  if (typeof policy === 'string')
    throw new Error(`The policy ${file} has a fault, so nothing was built. ${policy}`);
  return text;
}

function parse(
  args: string[],
): ReturnType<typeof parseArgs<{ options: typeof OPTIONS; allowPositionals: true }>> {
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    throw new Error(`${messageOf(error).split('. ')[0] ?? ''}.\n\n${USAGE}`, { cause: error });
  }
}

/** Paths are relative to `cwd`. */
export async function readOptions(args: string[], cwd: string): Promise<Options> {
  const { values, positionals } = parse(args);
  const version = values['app-version'] ?? manifest.version;
  if (!VERSION.test(version))
    throw new Error(`“${version}” is not a version such as 1.2.3 or 1.2.3-beta.1.`);
  return {
    targets: positionals,
    policy:
      values.policy === undefined ? undefined : await readPolicy(path.resolve(cwd, values.policy)),
    out: values.out ? path.resolve(cwd, values.out) : undefined,
    version,
    compress: !values.uncompressed,
  };
}
