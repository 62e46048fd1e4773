import type { Plugin } from 'esbuild';

export const serialFilesPlugin = (): Plugin => ({ name: 'serial-files', setup: () => undefined });
