// An Electron main script that draws icon.svg at every size that installers ask for.
const { readFileSync, writeFileSync } = require('node:fs');
const path = require('node:path');
const { app, BrowserWindow } = require('electron');

const SIZES = [16, 24, 32, 48, 64, 128, 256, 512, 1024];

/** Runs in the page. */
async function draw(svg, size) {
  const image = new globalThis.Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  await image.decode();
  const canvas = globalThis.document.createElement('canvas');
  canvas.width = canvas.height = size;
  canvas.getContext('2d').drawImage(image, 0, 0, size, size);
  return canvas.toDataURL().split(',')[1];
}

app.whenReady().then(async () => {
  const svg = JSON.stringify(
    readFileSync(path.join(__dirname, '../../app/renderer/ui/icon.svg'), 'utf8'),
  );
  const window = new BrowserWindow({ show: false });
  await window.loadURL('about:blank');
  for (const size of SIZES) {
    const png = await window.webContents.executeJavaScript(`(${draw})(${svg}, ${size})`);
    writeFileSync(path.join(__dirname, `${size}x${size}.png`), png, 'base64');
  }
  app.quit();
});
