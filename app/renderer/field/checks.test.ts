import { expect, it } from 'vitest';
import { checkDisk, checkMap, checkNotes, checkPhotos } from './checks';

const OFFLINE = { kind: 'stuck', problem: { kind: 'offline', reason: 'No network.' } };
const photos = (missing, unsent, awaited = 0) => ({ total: 3, missing, unsent, awaited });

it.each([
  [checkNotes({ kind: 'up-to-date' }, 0, { changes: 0 }), 'ready', 'Up to date'],
  [checkNotes({ kind: 'up-to-date' }, 0, { changes: 1 }), 'wanting', '1 refused change'],
  [checkNotes({ kind: 'up-to-date' }, 0, { changes: 0, templates: 'No.' }), 'wanting', 'templates'],
  [checkNotes(OFFLINE, 2, { changes: 0 }), 'wanting', 'Offline · 2 waiting'],
  [checkNotes({ kind: 'syncing' }, 1, { changes: 0 }), 'busy', 'Sending 1 change'],
  [checkMap({ kind: 'none' }), 'wanting', 'No offline map'],
  [checkMap({ kind: 'part', name: 'Valley', maxZoom: 14 }), 'wanting', 'only part'],
  [checkMap({ kind: 'whole', name: 'World', maxZoom: 3 }), 'wanting', 'no streets'],
  [checkMap({ kind: 'whole', name: 'Valley', maxZoom: 14 }), 'ready', 'to zoom 14'],
  [checkPhotos(photos(1, 0), true), 'wanting', '1 of 3 photos not downloaded'],
  [checkPhotos(photos(1, 0, 1), true), 'wanting', '1 photo not yet sent by teammates'],
  [checkPhotos({ ...photos(0, 0), isCounting: true }, true), 'busy', 'Checking'],
  [checkPhotos({ ...photos(1, 0), problem: 'Disk full.' }, true), 'wanting', 'yet. Disk full.'],
  [checkPhotos({ ...photos(1, 0, 1), lost: 1, problem: 'Gone.' }, false), 'wanting', 'Gone.'],
  [checkPhotos(photos(0, 2), true), 'wanting', '2 photos not sent'],
  [checkPhotos(photos(0, 2), false), 'ready', 'all on this computer'],
  [checkDisk(5e8, 9e9), 'wanting', 'Only 500 MB'],
  [checkDisk(9e9, 5e8), 'wanting', '500 MB free on the drive that holds the maps'],
  [checkDisk(12.34e9, 20e9), 'ready', '12.3 GB'],
])('%j', (check, state, words) => {
  expect(check).toEqual({ state, words: expect.stringContaining(words) });
});
