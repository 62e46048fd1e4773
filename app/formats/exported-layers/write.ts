import type { StreamWriter } from '../format';

// Loaded on use, so that no other format waits for SQLite.

export const geoPackageWriter: StreamWriter = {
  async *write(batches, options): AsyncGenerator<Uint8Array> {
    yield* (await import('./geopackage/write')).writeGeoPackage(batches, options);
  },
};

export const shapefileWriter: StreamWriter = {
  async *write(batches, options): AsyncGenerator<Uint8Array> {
    yield* (await import('./shapefile/write')).writeShapefile(batches, options);
  },
};
