import type { Reader } from '../../format';

/** Not through GDAL, whose driver drops spaces and leading zeros and adds a cell's comment to its text. */
export const odsReader: Reader = {
  name: 'OpenDocument (.ods)',
  extensions: ['ods'],
  recognises: ({ zip }) => zip?.entry('content.xml') !== undefined && !!zip.entry('mimetype'),
  async *read(source, intake): AsyncGenerator<void> {
    const content = source.zip?.entry('content.xml');
    if (content) yield* (await import('./read')).readOds(content, source, intake);
  },
};
