import { Refusal, type Library } from './library';

const EASTING_FIRST = 0;

/** PROJ, through GDAL's functions for coordinate systems. */
export class Systems {
  private readonly transformations = new Map<string, number>();

  constructor(private readonly gdal: Library) {}

  /** As WKT 2. Refuses a system from which no way leads to WGS 84. */
  describe(definition: string): string {
    const { gdal } = this;
    this.transformationFrom(definition);
    const text = new Uint32Array(1);
    this.using(definition, (system) =>
      gdal.configured({ OSR_WKT_FORMAT: 'WKT2_2019' }, () =>
        gdal.call('OSRExportToWkt', system, text),
      ),
    );
    return gdal.takeText(text[0] ?? 0);
  }

  /** A point that fails comes back infinite. */
  toDegrees(definition: string, xs: Float64Array, ys: Float64Array): [Float64Array, Float64Array] {
    this.gdal.call('OCTTransform', this.transformationFrom(definition), xs.length, xs, ys, 0);
    return [xs, ys];
  }

  private transformationFrom(definition: string): number {
    const transformation =
      this.transformations.get(definition) ??
      this.using(definition, (source) =>
        this.using('EPSG:4326', (target) =>
          this.gdal.require('OCTNewCoordinateTransformation', source, target),
        ),
      );
    this.transformations.set(definition, transformation);
    return transformation;
  }

  private using(definition: string, work: (system: number) => number): number {
    const { gdal } = this;
    const system = gdal.require('OSRNewSpatialReference', 0);
    try {
      if (gdal.call('OSRSetFromUserInput', system, definition) !== 0) throw new Refusal('unknown');
      gdal.call('OSRSetAxisMappingStrategy', system, EASTING_FIRST);
      return work(system);
    } finally {
      gdal.call('OSRDestroySpatialReference', system);
    }
  }
}
