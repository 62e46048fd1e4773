// The smallest app that the harness can be tried on.
const { app, BrowserWindow, clipboard, dialog, Menu } = require('electron');

app.setPath('userData', process.argv[process.argv.indexOf('--profile') + 1]);

async function ask(_item, window) {
  const { filePaths } = await dialog.showOpenDialog(window, {});
  const { filePath } = await dialog.showSaveDialog(window, {});
  const { response } = await dialog.showMessageBox({ message: 'Sure?', buttons: ['No', 'Yes'] });
  globalThis.answers = [filePaths, filePath, response, await clipboard.readText()];
}

app.whenReady().then(async () => {
  const submenu = [{ id: 'import', label: 'Import', click: ask }];
  Menu.setApplicationMenu(Menu.buildFromTemplate([{ label: 'File', submenu }]));
  const faulty = process.argv.includes('--faulty');
  await new BrowserWindow().loadFile('index.html', { search: faulty ? 'faulty' : '' });
  if (faulty) throw new Error('thrown in main');
});
