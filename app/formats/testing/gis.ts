import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { GdalSession } from '../gdal/session';
import type { Translation } from '../gdal/types';

export type Files = Record<string, Buffer>;

let count = 0;

/** Has GDAL write a GeoJSON's features as a layer. Gives the files that are named like the output. */
export async function makeLayer(
  gdal: GdalSession,
  features: readonly unknown[],
  translation: Translation,
): Promise<Files> {
  const name = `features-${++count}.json`;
  await gdal.addBytes(name, JSON.stringify({ type: 'FeatureCollection', features }));
  await gdal.translate({ name, driver: 'GeoJSON' }, translation);
  const stem = translation.output.replace(/\w+$/, '');
  const made = (await gdal.outputs()).filter((file) => file.name.startsWith(stem));
  return Object.fromEntries(made.map((file) => [file.name, Buffer.from(file.bytes)]));
}

/** Gives the folder back. */
export function writeFiles(folder: string, files: Record<string, Buffer | string>): string {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** An ASCII DXF from its codes and values. */
export const drawing = (...pairs: (string | number)[]): string =>
  `${[...pairs, 0, 'EOF'].join('\r\n')}\r\n`;

/** The files of an OpenDocument spreadsheet, from the XML of its sheets. */
export const spreadsheet = (sheets: string): Record<string, string> => ({
  mimetype: 'application/vnd.oasis.opendocument.spreadsheet',
  'content.xml': `<office:document-content><office:automatic-styles><style:style style:name="hidden"><style:table-properties table:display="false"/></style:style></office:automatic-styles><office:body><office:spreadsheet>${sheets}</office:spreadsheet></office:body></office:document-content>`,
});
