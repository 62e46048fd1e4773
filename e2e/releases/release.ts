import { execFile, execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import path from 'node:path';
import { promisify } from 'node:util';
import type { Served } from './served';

/** The files in a release's folder. The profile has the journal in it. */
export const FILES = {
  contents: 'contents.json',
  profile: 'profile.tar.gz',
  desktopBackup: 'desktop.cairnbackup',
  database: 'database.tar.gz',
  serverBackup: 'server.backup',
} as const;

/** A note as the desktop shows it, and as the server must have it once the desktop has synced. */
export interface ExpectedNote {
  readonly description: string;
  readonly tags: Record<string, string>;
  readonly comments: readonly string[];
  readonly versions: number;
  readonly photos: readonly string[];
}

/** What a release's files must hold. Later releases may add optional members, and change none. */
export interface Contents {
  readonly version: string;
  readonly electron: string;
  /** As the profile has them. The token is good only for this made-up database. */
  readonly team: { readonly url: string; readonly token: string };
  readonly desktop: {
    readonly notes: readonly ExpectedNote[];
    readonly unsent: number;
    readonly refused: { readonly label: string; readonly reason: string };
    readonly conflict: { readonly note: string; readonly tag: string; readonly values: string[] };
    /** The last confirmed change, which undo reaches after the unsent ones. */
    readonly confirmed: { readonly note: string; readonly tag: string };
    readonly draft: { readonly note: string; readonly comment: string };
    readonly search: { readonly name: string; readonly query: string };
    readonly template?: string;
    readonly map?: string;
    readonly gps?: { readonly port: string; readonly baudRate: string };
  };
  /** What the release's own server gave, without the unsent changes. */
  readonly server: Served;
}

export const folderOf = (version: string): string => path.join(import.meta.dirname, version);

export const readReleases = (): Contents[] =>
  readdirSync(import.meta.dirname, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => readFileSync(path.join(folderOf(name), FILES.contents), 'utf8'))
    .map((json) => JSON.parse(json) as Contents);

const run = promisify(execFile);

export async function archive(file: string, folder: string, names: string[]): Promise<void> {
  await run('tar', ['--numeric-owner', '-czf', file, '-C', folder, ...names]);
}

export async function unpack(file: string, folder: string): Promise<void> {
  await mkdir(folder, { recursive: true });
  // Without paths: the tar of Git for Windows takes a drive letter for a host.
  execFileSync('tar', ['--no-same-owner', '-xzf', '-'], { cwd: folder, input: readFileSync(file) });
}
