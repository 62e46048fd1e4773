import { app } from 'electron';

function addTo(name: string, value: string, separator: string): void {
  const given = app.commandLine.getSwitchValue(name);
  app.commandLine.appendSwitch(name, given ? value + separator + given : value);
}

/** Must run before the app is ready. */
export function tuneChromium(): void {
  // Loaded notes all stay alive, so marking the heap again and again while it first grows frees nothing.
  addTo('js-flags', '--initial-old-space-size=256', ' ');
  // Compression runs on the page's own thread, and took a third of the time of storing notes.
  addTo('disable-features', 'IndexedDBCompressValuesWithSnappy', ',');
  // Without it there is no WebGL, and so no map, where there is no usable GPU. It is "unsafe" for
  // other people's shaders, and the page runs only its own. A GPU that works is still preferred.
  app.commandLine.appendSwitch('enable-unsafe-swiftshader');
}
