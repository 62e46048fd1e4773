import type { Dataset } from '../types';
import type { Library } from './library';

const [VECTOR, VERBOSE_ERROR] = [0x04, 0x40];

function withDataset<Result>(
  gdal: Library,
  { name, driver, openOptions = {}, config = {} }: Dataset,
  work: (handle: number) => Result,
): Result {
  const options = Object.entries(openOptions).map(([key, value]) => `${key}=${value}`);
  return gdal.configured(config, () => {
    const handle = gdal.require('GDALOpenEx', name, VECTOR | VERBOSE_ERROR, [driver], options, 0);
    try {
      return work(handle);
    } finally {
      gdal.call('GDALClose', handle);
    }
  });
}

export const inspect = (gdal: Library, dataset: Dataset): string =>
  withDataset(gdal, dataset, (handle) => {
    const options = gdal.require(
      'GDALVectorInfoOptionsNew',
      ['-json', '-noextent', '-mdd', 'all'],
      0,
    );
    const json = gdal.takeText(gdal.require('GDALVectorInfo', handle, options));
    gdal.call('GDALVectorInfoOptionsFree', options);
    gdal.excuseFailures();
    return json;
  });

export const translate = (
  gdal: Library,
  dataset: Dataset,
  flags: readonly string[],
  output: string,
): void =>
  withDataset(gdal, dataset, (handle) => {
    gdal.excuseFailures();
    const options = gdal.require('GDALVectorTranslateOptionsNew', flags, 0);
    const made = gdal.require(
      'GDALVectorTranslate',
      output,
      0,
      1,
      Uint32Array.of(handle),
      options,
      0,
    );
    gdal.call('GDALClose', made);
    gdal.call('GDALVectorTranslateOptionsFree', options);
    gdal.checkFailures();
  });
