import path from 'node:path';
import { expect, test } from 'vitest';
import { packageOf } from '../bundle/contents';
import { noticesFor } from './notices';
import { folderWith } from './testing/folder';

const manifest = (name, more = {}) => ({
  [`node_modules/${name}/package.json`]: JSON.stringify({ name, version: '1.0.0', ...more }),
});

function notices(names, files) {
  const root = folderWith(files);
  return noticesFor(
    names.map((name) => path.join(root, 'node_modules', name)),
    '45.0.0',
  );
}

test.each([
  ['node_modules/a/lib/b.js', 'node_modules/a'],
  ['/x/node_modules/@s/a/node_modules/b/c.js?url', 'node_modules/@s/a/node_modules/b'],
  ['..\\..\\node_modules\\@s\\a\\font.woff2', 'node_modules/@s/a'],
  ['app/main/main.ts', undefined],
])('%s belongs to %s', (file, folder) => {
  expect(packageOf(file)).toBe(folder);
});

test('a package’s licence and notice files are quoted, once', () => {
  const text = notices(['a', 'a'], {
    ...manifest('a', { license: 'Apache-2.0' }),
    'node_modules/a/licence.md': 'The terms',
    'node_modules/a/NOTICE': 'The notice',
  });
  expect(text.match(/a 1\.0\.0 \(Apache-2\.0\)|The terms|The notice/g)).toHaveLength(3);
});

test('dependencies are credited only where a package has them built in', () => {
  const text = notices(['maplibre-gl', 'plain'], {
    ...manifest('maplibre-gl', { license: 'MIT', dependencies: { inner: '1', '@types/x': '1' } }),
    ...manifest('inner', { license: 'MIT', dependencies: { innermost: '1' } }),
    ...manifest('innermost', { license: 'MIT' }),
    ...manifest('plain', { license: 'MIT', dependencies: { unused: '1' } }),
  });
  expect(text.match(/^\S+(?= 1\.0\.0)/gm)).toEqual(['inner', 'innermost', 'maplibre-gl', 'plain']);
});

test('a licence that is only named gets its standard text, and none at all stops the build', () => {
  const text = notices(['a'], manifest('a', { license: 'ISC', author: { name: 'A team' } }));
  expect(text).toMatch(/By A team\..*Permission to use, copy/s);
  expect(text).not.toContain('Internet Systems Consortium');
  expect(() => notices(['a'], manifest('a'))).toThrow('a has no licence file');
});
