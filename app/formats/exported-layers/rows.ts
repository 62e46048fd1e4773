import { REVISION } from '../../shared/exchange/revision';
import type { Field } from '../../shared/notes/fields';
import type { Status } from '../../shared/notes/note';
import { checkExportVersion, quote, type Content, type Repair } from '../records/draft';
import { IdSet } from '../records/id-set';
import { isUuid } from '../records/ids';
import { statusOf } from '../tables/columns/roles';
import { asText, type JsonObject } from '../text/json';

/** A row of a layer, whatever its geometry. */
export interface LayerRow {
  readonly id?: number;
  readonly properties: JsonObject;
}

/** Reads the features of a layer that Cairn exported, and that may have been edited since. */
export interface ExportedLayer {
  contentOf(row: LayerRow, repair: Repair): Content;
  /** After the last feature. */
  finish?(): void;
}

/** Gives a row's text in one of Cairn's own columns, in whichever letter case the layer now has it. */
export function cellReader(
  columns: readonly string[],
): (row: LayerRow, name: string) => string | undefined {
  const spellings = new Map(columns.map((column) => [column.toLowerCase(), column]));
  return ({ properties }, name) => asText(properties[spellings.get(name) ?? name]);
}

export function checkStatus(cell: string | undefined, repair: Repair): Status | undefined {
  const word = cell?.trim() ?? '';
  const status = statusOf(word);
  if (!status && word !== '')
    repair(`The status ${quote(word)} is not open, closed or hidden, and was left out.`);
  return status;
}

interface Stated {
  readonly id?: string;
  readonly source?: string;
  readonly revision?: string;
  readonly format?: string;
}

/** Works out which note and version each feature is. */
export class Identities {
  private readonly ids = new IdSet();

  /** `fields` are those that the feature holds whole. */
  identify(
    { id = '', source, revision, format }: Stated,
    fields: readonly Field[],
    repair: Repair,
  ): Pick<Content, 'id' | 'source' | 'row'> {
    if (Number(format) > 0) checkExportVersion(format);
    if (!isUuid(id)) return { id };
    // Unlike a spreadsheet's rows, features keep their order, so the first is the original.
    if (!this.ids.add(id.toLowerCase())) {
      repair('An earlier feature has the same cairn_id, so this copy of it is a new note.');
      return {};
    }
    const isKnown = revision !== undefined && REVISION.test(revision);
    if (revision && !isKnown)
      repair(
        `The version ${quote(revision)} is not Cairn’s, so the feature can only add to its note.`,
      );
    return { id, source, row: isKnown ? { revision, fields } : { fields } };
  }
}
