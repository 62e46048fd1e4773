// Stands in for Electron's default app, which the fallback runtime lacks:
//   electron [switches] [-r MODULE] APP_FOLDER_OR_SCRIPT [arguments]
const fs = require('node:fs');
const Module = require('node:module');
const path = require('node:path');
const { app } = require('electron');

function parseArguments(args) {
  const preloads = [];
  for (let index = 0; index < args.length; index++) {
    if (args[index] === '-r') preloads.push(path.resolve(args[++index]));
    else if (!args[index].startsWith('-')) return { preloads, target: path.resolve(args[index]) };
  }
  throw new Error('Name an app folder or a main script to run.');
}

function adoptManifest(folder) {
  const manifest = JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8'));
  if (manifest.version) app.setVersion(manifest.version);
  app.name = manifest.productName ?? manifest.name;
}

try {
  const { preloads, target } = parseArguments(process.argv.slice(1));
  Object.defineProperty(process, 'defaultApp', { value: true, enumerable: true });
  for (const preload of preloads) require(preload);
  const isFolder = fs.statSync(target).isDirectory();
  if (isFolder) adoptManifest(target);
  app.setAppPath(isFolder ? target : path.dirname(target));
  Module._load(target, module, true);
} catch (error) {
  console.error(error);
  app.exit(1);
}
