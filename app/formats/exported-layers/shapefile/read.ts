import { z } from 'zod';
import { tagField, type Field } from '../../../shared/notes/fields';
import type { Tag } from '../../../shared/notes/tags';
import { CUT_MARK } from '../../../shared/notes/text';
import { checkExportVersion, quote, type Content, type Repair } from '../../records/draft';
import type { Intake } from '../../records/intake';
import { asText } from '../../text/json';
import { cellReader, checkStatus, Identities, type ExportedLayer, type LayerRow } from '../rows';
import { ANY_FIELD, KEYS_EXTENSION, looksRenamed, OWN_FIELDS, type OwnField } from './fields';

const keyListSchema = z.object({
  cairn_format: z.number(),
  keys: z.record(z.string(), z.string()).optional(),
});

/** By field, in lower case. Null if the list is missing or damaged. */
function parseKeyList(json = ''): Map<string, string> | null {
  let given: unknown;
  try {
    given = JSON.parse(json);
  } catch {
    return null;
  }
  const list = keyListSchema.safeParse(given).data;
  if (list) checkExportVersion(String(list.cairn_format));
  if (!list?.keys) return null;
  return new Map(Object.entries(list.keys).map(([field, key]) => [field.toLowerCase(), key]));
}

/** `keyList` is the text of the file beside the table, if it is still there. */
export function exportedPoints(
  names: readonly string[],
  keyList: string | undefined,
  intake: Intake,
): ExportedLayer {
  const cell = cellReader(names);
  const has = (field: OwnField): boolean => names.some((name) => name.toLowerCase() === field);
  const keys = parseKeyList(keyList);
  const columns = names
    .filter((name) => !OWN_FIELDS.some((own) => own === name.toLowerCase()))
    .map((name) => ({
      name,
      key: keys?.get(name.toLowerCase()) ?? name,
      isUnsure: !keys && looksRenamed(name),
    }));
  const unsure = columns.filter(({ isUnsure }) => isUnsure).map(({ name }) => quote(name));
  if (unsure.length > 0)
    intake.finding(
      `The .${KEYS_EXTENSION} file that was exported with the shapefile is missing or damaged, so the whole keys of ${unsure.join(', ')} are unknown. New notes get these short ones, and notes that are here already keep their tags as they are.`,
    );
  const identities = new Identities();

  function contentOf(row: LayerRow, repair: Repair): Content {
    const own = (name: OwnField): string | undefined => cell(row, name);
    const listed = own('cairn_cut')?.toLowerCase().split(' ') ?? [];
    const cut: string[] = [];
    function isWhole(name: string, value: string | undefined, label = name): boolean {
      const isCut = has('cairn_cut')
        ? listed.includes(name.toLowerCase()) || listed.includes(ANY_FIELD)
        : value?.endsWith(CUT_MARK);
      if (isCut && value) cut.push(label);
      return !isCut;
    }

    const status = checkStatus(own('status'), repair);
    const fields: Field[] = status ? ['position', 'status'] : ['position'];
    if (has('descr') && isWhole('descr', own('descr'), 'the description'))
      fields.push('description');
    const tags: Tag[] = [];
    for (const { name, key, isUnsure } of columns) {
      const value = asText(row.properties[name]);
      if (value) tags.push([key, value]);
      if (isWhole(name, value, quote(key)) && !isUnsure) fields.push(tagField(key));
    }
    const stated = {
      id: own('cairn_id'),
      source: isWhole('cairn_src', own('cairn_src'), 'the source') ? own('cairn_src') : undefined,
      revision: own('cairn_ver'),
      format: own('cairn_fmt'),
    };
    const identity = identities.identify(stated, fields, repair);
    if (cut.length > 0)
      repair(
        `The export cut ${cut.join(', ')}. A note that is here already keeps what it has, even if that was edited in the shapefile.`,
      );
    return {
      ...identity,
      status,
      createdAt: own('created_at'),
      closedAt: own('closed_at'),
      tags,
      events: [{ action: 'opened', text: own('descr') ?? '', name: own('author') }],
    };
  }
  return { contentOf };
}
