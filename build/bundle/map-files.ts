import type { Plugin } from 'esbuild';

export const mapFilesPlugin = (): Plugin => ({ name: 'map-files', setup: () => undefined });
