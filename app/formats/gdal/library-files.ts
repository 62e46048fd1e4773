export const LIBRARY = 'gdal3.js';

/**
 * All that Cairn uses of the package. Its own functions would give GDAL the whole folder of a file,
 * and every driver.
 */
export const LIBRARY_FILES = {
  loader: 'build/package/gdal3WebAssembly.js',
  code: 'dist/package/gdal3WebAssembly.wasm',
  data: 'dist/package/gdal3WebAssembly.data',
} as const;
