import { changeHeaderSchema, type ChangeHeader } from '../../shared/changes/header';
import { readPart } from '../../shared/changes/parts';
import { PHOTO_ENTRY, type BackupEntry } from '../../shared/desktop/recovery';
import { decodePage } from '../../shared/sync/page';
import type { Database } from '../store/database';
import type { PulledPages } from '../store/pulled-pages';
import { parseStoreInfo, type StoreInfo } from '../store/store-info';

const UNREADABLE = 'This backup holds data that Cairn cannot read. Choose another.';

function readable<T>(read: () => T): T {
  try {
    return read();
  } catch (cause) {
    throw new Error(UNREADABLE, { cause });
  }
}

/** The store that a restore fills. */
export interface Destination {
  readonly database: Database;
  readonly pages: PulledPages;
}

export interface Filled {
  readonly workspace: string;
  /** Of the changes whose parts are stored. They themselves are not yet. */
  readonly headers: ChangeHeader[];
}

/** Writes a snapshot's entries into an empty store, but for the `discarded` changes. Main stores the photos. */
export async function fillStore(
  { database, pages }: Destination,
  entries: AsyncIterable<BackupEntry>,
  discarded: ReadonlySet<string>,
): Promise<Filled> {
  let info: StoreInfo | undefined;
  let workspace: string | undefined;
  const headers: ChangeHeader[] = [];
  let partsRead = 0;
  for await (const { name, data } of entries) {
    const [kind, change = ''] = name.split('/');
    const id = name.slice(name.indexOf('/') + 1);
    const json = new TextDecoder().decode(data);
    if (discarded.has(change)) continue;
    if (kind === 'workspace') workspace = json;
    else if (kind === 'info') info = readable(() => parseStoreInfo(json));
    else if (kind === 'pages' && info) {
      readable(() => decodePage(json));
      await pages.write([[`${info.lineage}/restored-${id}`, json]]);
    } else if (kind === 'parts') {
      readable(() => readPart(json));
      await database.parts.write([[id, json]]);
      partsRead++;
    } else if (kind === 'changes') {
      const header = readable(() => changeHeaderSchema.parse(JSON.parse(json)));
      if (header.parts !== partsRead) throw new Error(UNREADABLE);
      headers.push(header);
      partsRead = 0;
    } else if (!name.startsWith(PHOTO_ENTRY)) throw new Error(UNREADABLE);
  }
  if (!info || workspace === undefined) throw new Error(UNREADABLE);
  await pages.writeInfo(info);
  return { workspace, headers };
}
