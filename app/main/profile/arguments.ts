import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { PlainError } from '../failure';

export interface Launch {
  readonly profile?: string;
  readonly files: readonly string[];
  /** A `cairn:` link. It holds a token, so it must never be shown as a file's name. */
  readonly link?: string;
  readonly wantsVersion?: boolean;
}

/** Electron's own flags whose value is the next word. Chromium's are always `--flag=value`. */
const TAKES_VALUE = new Set(['-r', '--require']);

const isLink = (word: string): boolean => /^cairn:/i.test(word);

/** With `defaultApp`, Electron was started with the app's path as its first plain argument. */
export function parseArguments(argv: readonly string[], defaultApp: boolean, cwd: string): Launch {
  const rest = argv.slice(1);
  const plain: string[] = [];
  let profile: string | undefined;
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    if (word === '--') plain.push(...rest.splice(0));
    else if (word === '--version') return { files: [], wantsVersion: true };
    else if (word === '--profile') profile = rest[0]?.startsWith('--') ? '' : (rest.shift() ?? '');
    else if (word.startsWith('--profile=')) profile = word.slice('--profile='.length);
    else if (TAKES_VALUE.has(word)) rest.shift();
    else if (!word.startsWith('-')) plain.push(word);
  }
  if (profile === '') throw new PlainError('--profile needs a folder, as in --profile DIR.');
  const files = plain
    .slice(defaultApp ? 1 : 0)
    .filter((word) => word !== '' && !isLink(word))
    .map((word) => (word.startsWith('file:///') ? fileURLToPath(word) : resolve(cwd, word)));
  return { profile: profile && resolve(cwd, profile), files, link: plain.findLast(isLink) };
}
