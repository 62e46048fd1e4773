// Loaded into the main process ahead of the app, with Electron's -r.
const { appendFileSync } = require('node:fs');
const { app, nativeTheme } = require('electron');

// Playwright and this file add arguments before the app folder, which a user's launch lacks.
process.argv.splice(1, process.argv.indexOf('-r') + 1);

// Without a listener, Electron would show an error box and wait for a click.
const record = (error) =>
  appendFileSync(process.env.CAIRN_E2E_FAULTS, `${error?.stack ?? error}\0`);
process.on('uncaughtException', record);
process.on('unhandledRejection', record);

app.once('ready', () => {
  nativeTheme.themeSource = process.env.CAIRN_E2E_THEME;
});
