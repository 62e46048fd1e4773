import { ESLint } from 'eslint';
import tseslint from 'typescript-eslint';
import { expect, test } from 'vitest';
import { ROOT } from './paths';

// The files exist only as text, so they have no types.
const eslint = new ESLint({ cwd: ROOT, overrideConfig: tseslint.configs.disableTypeChecked });

async function isRestricted(filePath, code) {
  const [{ messages, fatalErrorCount }] = await eslint.lintText(code, { filePath });
  expect(fatalErrorCount).toBe(0);
  return messages.some((message) => message.ruleId?.startsWith('no-restricted-'));
}

test.each([
  ['app/shared/a/b.ts', "import 'node:fs';"],
  ['app/shared/a/b.ts', "import 'fs/promises';"],
  ['app/shared/a/b.ts', "document.title = '';"],
  ['app/shared/a/b.ts', "Buffer.from('');"],
  ['app/shared/a/b.ts', "import '../../formats/c';"],
  ['app/renderer/b.tsx', "import 'electron';"],
  ['app/renderer/b.tsx', "await import('../main/c');"],
  ['app/formats/b.ts', "import 'electron/main';"],
  ['app/main/b.ts', "import '../server/c';"],
  ['app/server/b.ts', "import '../cli/c';"],
  ['app/server/b.ts', "import '../../build/runtime/c';"],
  ['app/cli/b.ts', "await import('../../build/bundle/c');"],
  ['app/main/b.ts', "import { rename } from 'node:fs/promises';"],
  ['app/formats/b.ts', "import { renameSync } from 'node:fs';"],
])('lint refuses in %s: %s', async (file, code) => {
  expect(await isRestricted(file, code)).toBe(true);
});

test.each([
  ['app/shared/a/b.ts', "new URL('cairn://join');"],
  ['app/renderer/b.tsx', "import '../shared/c'; document.title = '';"],
  ['app/main/b.ts', "import 'electron'; import { rm } from 'node:fs'; import '../formats/c';"],
  ['app/cli/b.ts', "await import('../server/c');"],
  ['app/cli/b.ts', "await import('../../build/runtime/c');"],
  ['app/renderer/b.test.ts', "import '../server/c';"],
])('lint allows in %s: %s', async (file, code) => {
  expect(await isRestricted(file, code)).toBe(false);
});

test.each([
  ["press('Control+Z');", true],
  ["press('Shift+Meta+Z');", true],
  ['press(`Control+${key}`);', true],
  ["click({ modifiers: ['Control'] });", true],
  ["press('ControlOrMeta+Z');", false],
  ["header('Cache-Control');", false],
])('lint keeps the specs to keys that every system has: %s', async (code, isRefused) => {
  expect(await isRestricted('e2e/a.spec.ts', code)).toBe(isRefused);
});
