import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { scratchFolder } from '../testing/folder';
import { parseArguments } from './arguments';
import { checkProfile, openProfile } from './profile';

describe('arguments', () => {
  const at = (name) => resolve('/home', name);
  it.each([
    [true, 'electron --inspect=0 -r loader.js . --no-sandbox --profile p a.osn', 'p', ['a.osn']],
    [true, 'electron --profile=p app -- -odd.osn', 'p', ['-odd.osn']],
    [
      false,
      'cairn a.osn cairn://join?token=x b.osn',
      undefined,
      ['a.osn', 'b.osn'],
      'cairn://join?token=x',
    ],
  ])('%s: %s', (defaultApp, line, profile, files, link) => {
    expect(parseArguments(line.split(' '), defaultApp, '/home')).toEqual({
      profile: profile && at(profile),
      files: files.map(at),
      link,
    });
  });

  it('takes --version for a flag, but not after --', () => {
    const wants = (...words) => parseArguments(['cairn', ...words], false, '/').wantsVersion;
    expect([wants('a.osn', '--version'), wants('--', '--version')]).toEqual([true, undefined]);
  });

  it('refuses --profile with no folder', () => {
    expect(() => parseArguments(['cairn', '--profile'], false, '/')).toThrow('needs a folder');
  });
});

describe('a profile', () => {
  it('is marked, and has the latest of many saves after a flush', async () => {
    const folder = scratchFolder();
    const profile = openProfile(folder);
    const writes = Array.from({ length: 500 }, (_, n) => profile.workspace.write(`draft ${n}`));
    await profile.flush();
    expect(new Set(writes).size).toBe(1);
    expect(checkProfile(folder)).toBe('current');
    expect(openProfile(folder).workspace.read()).toBe('draft 499');
  });

  it('is refused untouched when newer', () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'profile.json'), '{"format":99}');
    expect(() => openProfile(folder)).toThrow('newer Cairn');
    expect(readdirSync(folder)).toEqual(['profile.json']);
  });

  it('sets a damaged settings file aside and refuses a newer one', async () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'workspace.json'), '{"form');
    writeFileSync(join(folder, 'team.json'), '{"format":2}');
    const profile = openProfile(folder);
    expect(profile.workspace.read()).toBeUndefined();
    expect(() => profile.team.read()).toThrow('newer Cairn');
    await profile.flush();
    const kept = readdirSync(folder).filter((name) => name.includes('damaged'));
    expect(kept.map((name) => readFileSync(join(folder, name), 'utf8'))).toEqual(['{"form']);
  });
});
