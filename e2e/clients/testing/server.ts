import { serve } from '../../../app/cli/testing/command';
import { openStorage } from '../../../app/server/database/open';
import { SyncService } from '../../../app/server/sync/service';
import { change, noteId, setting, temporaryFolder } from '../../../app/server/testing/fixtures';
import { addUser } from '../../../app/server/users/users';
import { recordToEdit } from '../../../app/shared/exchange/record';

/** These need Debian's packages, which .ci/run installs. */
export const HAS_FOREIGN_CLIENTS = process.env.CAIRN_FOREIGN_CLIENTS === '1';

export const AWKWARD_TEXT = 'Klop <b> & "miza" ]]> 100% a+b 长椅 🪑\nsecond line';

const IMPORTED = {
  id: noteId(1),
  source: 'osm:71',
  status: 'open',
  description: 'Imported bench',
  lat: 460_500_000,
  lon: 145_000_000,
  tags: [['survey', 'yes']],
  opened: { name: 'Mira', uid: 2, at: Date.UTC(2020, 2, 4, 9, 15) },
  events: [{ action: 'commented', text: 'Still gone', tags: [['id', 'x']], at: Date.UTC(2021, 0) }],
};

/**
 * A server process that wants a token for everything. Its users are the editor ana and the
 * moderator mo. Note 1 has all that upstream lacks: tags, an imported thread and an edit.
 */
export async function startTeamServer() {
  const dataDir = temporaryFolder();
  const database = await openStorage({ dataDir });
  const ana = await addUser(database, { name: 'ana', role: 'editor' });
  const mo = await addUser(database, { name: 'mo', role: 'moderator' });
  const edit = setting(1, 1, ['tag:survey', 'yes', 'done']);
  const changes = [change([recordToEdit(IMPORTED)]), change([edit])];
  await (await SyncService.open(database)).push(ana, { checkpoint: null, changes });
  await database.close();
  return { url: (await serve(dataDir)).url, ana, mo };
}
