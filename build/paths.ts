import path from 'node:path';

export const ROOT = path.resolve(import.meta.dirname, '..');

/** Also an Electron app folder. It must lie in the checkout for the CLI to find its packages. */
export const DIST = path.resolve(ROOT, process.env.CAIRN_DIST || 'dist');

export const CLI = path.join(DIST, 'cli', 'cairn.js');
