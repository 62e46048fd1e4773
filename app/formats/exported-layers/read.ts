import type { Layer } from '../gdal/types';
import { startOf } from '../gis/find';
import { SHAPEFILE } from '../gis/kinds';
import type { LayerRecords } from '../gis/records';
import type { Intake } from '../records/intake';
import { exportedNotes, Threads } from './geopackage/read';
import type { ExportedLayer } from './rows';
import { convertedPoints } from './shapefile/converted';
import { KEYS_EXTENSION } from './shapefile/fields';
import { exportedPoints } from './shapefile/read';

const MAX_KEY_LIST_BYTES = 16e6;

const hasAny = ({ fields }: Layer, ...names: string[]): boolean =>
  fields.some(({ name }) => names.includes(name.toLowerCase()));

/** The comments of Cairn's GeoPackage. They are read with their notes, and are no layer to choose. */
export const isThreadTable = (layer: Layer): boolean =>
  layer.geometryType === undefined && hasAny(layer, 'cairn_key') && hasAny(layer, 'note_fid');

/** Goes by the columns, which stay when a GIS saves the layer to another file. Undefined for any other layer. */
export async function asExportedLayer(
  { layer, fieldNames }: LayerRecords,
  comments: LayerRecords | undefined,
  intake: Intake,
): Promise<ExportedLayer | undefined> {
  if (hasAny(layer, 'cairn_ver', 'cairn_fmt')) {
    const file = layer.set.files.get(KEYS_EXTENSION);
    const keyList = file && (await startOf(file, MAX_KEY_LIST_BYTES)).toString();
    return exportedPoints(fieldNames, keyList, intake);
  }
  if (layer.set.kind === SHAPEFILE)
    return hasAny(layer, 'cairn_id') && hasAny(layer, 'cairn_form', 'cairn_sour', 'created_at')
      ? convertedPoints(fieldNames, intake)
      : undefined;
  // Only a spreadsheet has `cairn_thread`, and its columns follow other rules.
  if (!hasAny(layer, 'cairn_version', 'cairn_format') || hasAny(layer, 'cairn_thread'))
    return undefined;
  if (!hasAny(layer, 'cairn_id'))
    intake.finding('The column cairn_id is gone, so every feature is a new note.');
  else if (!hasAny(layer, 'cairn_version'))
    intake.finding('The column cairn_version is gone, so features can only add to their notes.');
  const threads = new Threads();
  if (comments) await threads.load(comments.fieldNames, comments.batches());
  return exportedNotes(fieldNames, threads, intake);
}
