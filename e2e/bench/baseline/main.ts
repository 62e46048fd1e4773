import { app, BrowserWindow } from 'electron';

app.setPath('userData', process.argv[process.argv.indexOf('--profile') + 1] ?? '');
void app.whenReady().then(() => {
  const window = new BrowserWindow({ webPreferences: { backgroundThrottling: false } });
  return window.loadFile('index.html');
});
