import { changeHeaderSchema } from '../../shared/changes/header';
import { readPart } from '../../shared/changes/parts';
import { PHOTO_ENTRY, type BackupEntry } from '../../shared/desktop/recovery';
import { decodePage } from '../../shared/sync/page';
import type { Database } from '../store/database';
import { INFO_ID, parseStoreInfo } from '../store/store-info';

const UNREADABLE = 'This backup holds data that Cairn cannot read. Choose another.';

function readable<T>(read: () => T): T {
  try {
    return read();
  } catch (cause) {
    throw new Error(UNREADABLE, { cause });
  }
}

/** Writes the entries of a snapshot into an empty store, and returns its workspace. Main stores the photos. */
export async function fillStore(
  { batches, changes, parts }: Database,
  entries: AsyncIterable<BackupEntry>,
): Promise<string> {
  let lineage: string | undefined;
  let workspace: string | undefined;
  let partsRead = 0;
  for await (const { name, data } of entries) {
    const [kind] = name.split('/');
    const id = name.slice(name.indexOf('/') + 1);
    const json = new TextDecoder().decode(data);
    if (kind === 'workspace') workspace = json;
    else if (kind === 'info') {
      lineage = readable(() => parseStoreInfo(json)).lineage;
      await batches.write([[INFO_ID, json]]);
    } else if (kind === 'pages' && lineage !== undefined) {
      readable(() => decodePage(json));
      await batches.write([[`${lineage}/restored-${id}`, json]]);
    } else if (kind === 'parts') {
      readable(() => readPart(json));
      await parts.write([[id, json]]);
      partsRead++;
    } else if (kind === 'changes') {
      const header = readable(() => changeHeaderSchema.parse(JSON.parse(json)));
      if (header.parts !== partsRead) throw new Error(UNREADABLE);
      await changes.write([[header.id, json]]);
      partsRead = 0;
    } else if (!name.startsWith(PHOTO_ENTRY)) throw new Error(UNREADABLE);
  }
  if (lineage === undefined || workspace === undefined) throw new Error(UNREADABLE);
  return workspace;
}
