import type { Tag } from '../../../shared/notes/tags';
import { CUT_MARK } from '../../../shared/notes/text';
import type { Content, Repair } from '../../records/draft';
import type { Intake } from '../../records/intake';
import { asText } from '../../text/json';
import { cellReader, checkStatus, Identities, type ExportedLayer, type LayerRow } from '../rows';
import { MAX_VALUE_BYTES } from './fields';

/** What is left of the names of Cairn's own columns. */
const OWN = /^(descriptio|status|created_at|closed_at|author(_uid)?|comments|fid|cairn_.*)$/i;

/** A value that fills its field, but for a character that did not fit, was most likely cut. */
const marked = (text: string): string =>
  Buffer.byteLength(text) > MAX_VALUE_BYTES - 4 ? text.replace(/\uFFFD?$/, CUT_MARK) : text;

/** A shapefile that a GIS made from another of Cairn's exports, with no record of what it cut. */
export function convertedPoints(names: readonly string[], intake: Intake): ExportedLayer {
  intake.finding(
    'Another program made this shapefile from one of Cairn’s exports, and may have cut keys and values. So notes that are here already take only their position and status from it.',
  );
  const cell = cellReader(names);
  const keys = names.filter((name) => !OWN.test(name));
  const identities = new Identities();

  function contentOf(row: LayerRow, repair: Repair): Content {
    const own = (name: string): string | undefined => cell(row, name);
    const status = checkStatus(own('status'), repair);
    const stated = {
      id: own('cairn_id'),
      source: own('cairn_sour'),
      revision: own('cairn_vers'),
      format: own('cairn_form'),
    };
    return {
      ...identities.identify(stated, status ? ['position', 'status'] : ['position'], repair),
      status,
      createdAt: own('created_at'),
      closedAt: own('closed_at'),
      tags: keys.flatMap((key): Tag[] => {
        const value = asText(row.properties[key]);
        return value ? [[key, marked(value)]] : [];
      }),
      events: [{ action: 'opened', text: marked(own('descriptio') ?? ''), name: own('author') }],
    };
  }
  return { contentOf };
}
