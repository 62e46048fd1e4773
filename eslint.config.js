import { builtinModules } from 'node:module';
import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const TESTS = ['**/*.test.{ts,tsx}', '**/*.spec.ts', '**/testing/**'];

/** What each folder of `app` may use, besides itself. */
const LAYERS = {
  shared: [],
  renderer: ['shared', 'dom'],
  main: ['shared', 'formats', 'node', 'electron'],
  formats: ['shared', 'node'],
  server: ['shared', 'formats', 'node'],
  cli: ['shared', 'formats', 'server', 'node', 'build/runtime'],
};

/** Ctrl or ⌘ as Playwright names them, alone or in a chord. */
const ONE_SYSTEMS_KEY = /(^|\+)(Control|Meta)(Left|Right)?(\+|$)/;

const BARE_RENAME = {
  regex: '^(node:)?fs(/promises)?$',
  importNames: ['rename', 'renameSync', 'default', 'promises'],
  message: 'On Windows a rename needs retries: use app/formats/files/rename.ts.',
};

const onlyIn = (ours, theirs) => Object.keys(ours).filter((name) => !(name in theirs));

function layerRules(layer, allowed, banned = [BARE_RENAME]) {
  const message = `app/${layer} may use only: ${[layer, ...allowed].join(', ')}.`;
  const unless = (name, items) => (allowed.includes(name) ? [] : items);
  const folders = [...Object.keys(LAYERS), 'build', 'e2e'].filter(
    (folder) => folder !== layer && !allowed.includes(folder),
  );
  const imports = [
    `^(\\.\\./)+(app/)?(?!(${[layer, ...allowed].join('|')})/)(${folders.join('|')})/`,
    ...unless('node', ['^node:', `^(${builtinModules.join('|')})$`]),
    ...unless('electron', ['^electron($|/)']),
  ];
  const names = [
    ...unless('node', onlyIn(globals.node, globals.browser)),
    ...unless('dom', onlyIn(globals.browser, globals.node)),
    ...unless('dom', ['navigator', 'localStorage', 'sessionStorage']),
  ];
  return {
    files: [`app/${layer}/**`],
    ignores: TESTS,
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [...imports.map((regex) => ({ regex, message })), ...banned] },
      ],
      'no-restricted-syntax': [
        'error',
        ...imports.map((regex) => ({
          selector: `ImportExpression[source.value=/${regex.replaceAll('/', '\\x2F')}/]`,
          message,
        })),
      ],
      'no-restricted-globals': ['error', ...[...new Set(names)].map((name) => ({ name, message }))],
    },
  };
}

export default defineConfig(
  globalIgnores(['dist/', 'dist-*/', 'release/', 'test-results/', 'playwright-report/']),
  { linterOptions: { noInlineConfig: true } },
  js.configs.recommended,
  { files: ['**/*.{js,cjs,mjs}'], languageOptions: { globals: globals.node } },
  {
    files: ['**/*.{ts,tsx}'],
    ignores: TESTS,
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: {
      parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname },
    },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-confusing-void-expression': [
        'error',
        { ignoreArrowShorthand: true, ignoreVoidReturningFunctions: true },
      ],
      '@typescript-eslint/no-unnecessary-condition': [
        'error',
        { allowConstantLoopConditions: 'only-allowed-literals' },
      ],
      '@typescript-eslint/restrict-template-expressions': [
        'error',
        { allowNumber: true, allowAny: false, allowBoolean: false, allowNullish: false },
      ],
    },
  },
  {
    files: TESTS.map((tests) => [tests, '**/*.{ts,tsx}']),
    extends: [tseslint.configs.recommended],
  },
  {
    files: ['**/*.{ts,tsx}'],
    rules: {
      '@typescript-eslint/no-unused-vars': [
        'error',
        { argsIgnorePattern: '^_', ignoreRestSiblings: true },
      ],
    },
  },
  // Playwright reads a fixture's needs from its first parameter, which must be a pattern.
  {
    files: ['e2e/**'],
    rules: { 'no-empty-pattern': ['error', { allowObjectPatternsAsParameters: true }] },
  },
  {
    files: ['e2e/**'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: `:matches(Literal[value=${ONE_SYSTEMS_KEY}], TemplateElement[value.raw=${ONE_SYSTEMS_KEY}])`,
          message: 'Press ControlOrMeta: shortcuts take ⌘ on macOS, and Ctrl elsewhere.',
        },
      ],
    },
  },
  {
    files: ['app/main/**'],
    ignores: ['app/main/file-dialogs.ts'],
    rules: {
      'no-restricted-properties': [
        'error',
        ...['showOpenDialog', 'showSaveDialog'].map((property) => ({
          property,
          message: 'Use FileDialogs, which remembers the folder.',
        })),
      ],
    },
  },
  {
    files: ['app/renderer/**'],
    plugins: { 'react-hooks': reactHooks },
    rules: { 'react-hooks/rules-of-hooks': 'error', 'react-hooks/exhaustive-deps': 'error' },
  },
  Object.entries(LAYERS).map(([layer, allowed]) => layerRules(layer, allowed)),
  // The second renames nothing: it gives SQLite other calls on the module's own object.
  {
    ...layerRules('formats', LAYERS.formats, []),
    files: ['app/formats/files/rename.ts', 'app/formats/maps/sqlite-file.ts'],
  },
);
