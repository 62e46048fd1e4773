import { mkdir, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { expect } from '@playwright/test';
import { hashOf } from '../../app/formats/photos/identify';
import type { Edit } from '../../app/shared/changes/change';
import { pushReplySchema } from '../../app/shared/sync/protocol';
import type { Server } from '../../build/runtime/server';
import type { Link } from '../support/link';
import { writeMapFile } from '../support/map-file';
import type { Person } from '../support/person';
import { attachPhoto, makePhoto } from '../support/photos';
import { fixture } from '../support/samples';
import { addTemplate } from '../support/templates';
import type { Contents } from './release';
import { Member } from './served';

const BENCH = 'Bench by the river is gone';
const GATE = 'Gate on the footpath is locked';
const CAFE = 'Café <b>Žaba</b> has new hours';
const WELL = 'Well behind the school';
const CULVERT = 'Culvert under the lane';

const DRAFT = { note: GATE, comment: 'Ask the farmer abou' };
const SEARCH = { name: 'Gates', query: 'barrier=gate' };
const FIELD_KIT = {
  template: 'Broken sign',
  map: 'Valley',
  gps: { port: 'MADEUP1', baudRate: '4800' },
};

/** Up to 0.2.0 a refused change made no difference to the status. */
const SYNCED = /^(Up to date|Partly synced)$/;

export interface Cast {
  /** A moderator, who has joined through the link. */
  readonly ana: Person;
  readonly link: Link;
  readonly server: Server;
  /** For the files that she imports. */
  readonly folder: string;
  /** Whether the release has photos, templates, maps and GPS. */
  readonly hasFieldKit: boolean;
}

async function push(member: Member, edit: Edit): Promise<void> {
  const change = { id: crypto.randomUUID(), label: 'Edit', client: 'Test', madeAt: Date.now() };
  const changes = [{ ...change, edits: [edit] }];
  const reply = await member.sync('push', { checkpoint: null, changes });
  expect(pushReplySchema.parse(await reply.json()).results).toMatchObject([{ outcome: 'applied' }]);
}

async function goOffline({ ana, link }: Cast): Promise<void> {
  await ana.upToDate(SYNCED);
  link.treat((call) => call.drop());
}

async function syncNow({ ana, link }: Cast): Promise<void> {
  link.mend();
  await ana.desktop.clickMenu('syncNow');
  await ana.upToDate(SYNCED);
}

/** While Ana is offline, Ben sets a tag that she sets too, and she stops being a moderator. */
async function clashAndBeRefused(cast: Cast): Promise<void> {
  const { ana, server } = cast;
  const ben = new Member(server.url, (await server.addUser('ben')).token);
  const well = { description: WELL, lat: 460_520_000, lon: 145_070_000 };
  const create = { ...well, status: 'open', tags: [['name:zh', '水井']] } as const;
  await push(ben, { note: crypto.randomUUID(), base: 0, steps: [{ create }] });
  await ana.open(WELL);

  await goOffline(cast);
  await ana.button('Hide').click();
  await ana.open(GATE);
  await ana.setTag('state', 'rusty');
  const gate = (await ben.readNotes()).notes.find(({ description }) => description === GATE);
  if (!gate) throw new Error('The server lacks the imported notes.');
  const steps = [{ set: [['tag:state', null, 'painted']] }] as const;
  await push(ben, { note: gate.id, base: gate.version, steps });
  await server.run('user', 'role', 'ana', 'editor');
  await syncNow(cast);
  await expect(ana.button('1 conflict')).toBeVisible();
  await expect(ana.button('1 refused')).toBeVisible();
}

async function packFieldKit({ ana, server }: Cast): Promise<void> {
  const { page, desktop } = ana;
  const fields = [{ key: 'condition', values: 'bent; faded' }];
  await addTemplate(ana, { name: FIELD_KIT.template, tags: 'category=sign', fields });

  // The team's map is kept in the profile, where a file of her own would leave only its path.
  const maps = path.join(server.dataDir, 'maps');
  await mkdir(maps, { recursive: true });
  await writeMapFile(path.join(maps, `${FIELD_KIT.map}.pmtiles`), { maxZoom: 10 });
  await desktop.clickMenu('maps');
  await ana.button('Download').click();
  await expect(ana.button(`Go to ${FIELD_KIT.map}`)).toBeVisible();
  await ana.button('Close dialog').click();

  await desktop.clickMenu('gps');
  await page.getByLabel('Port', { exact: true }).fill(FIELD_KIT.gps.port);
  await page.getByLabel('Baud rate').selectOption(FIELD_KIT.gps.baudRate);
  await ana.button('Connect').click();
  await ana.button('Disconnect').click();
  await ana.button('Done').click();
  await expect(page.getByRole('dialog')).toBeHidden();
}

/** Adds one to the open note, if the release can, and gives the hashes of what it added. */
async function takePhoto({ ana, hasFieldKit }: Cast): Promise<string[]> {
  if (!hasFieldKit) return [];
  const photo = makePhoto(600);
  await attachPhoto(ana, photo);
  return [hashOf(photo)];
}

async function leaveUnfinished({ ana }: Cast): Promise<void> {
  await ana.search.fill(SEARCH.query);
  await ana.desktop.clickMenu('savedSearches');
  await ana.page.getByPlaceholder('A name').fill(SEARCH.name);
  await ana.button('Save').click();
  await expect(ana.page.getByRole('dialog')).toBeHidden();
  await ana.open(DRAFT.note);
  await ana.panel.getByLabel('New comment').fill(DRAFT.comment);
}

/** Leaves something of every kind on Ana's desktop and on the server, and says what. */
export async function playStory(cast: Cast): Promise<Contents['desktop']> {
  const { ana, folder, hasFieldKit } = cast;
  await ana.import(fixture('village.osn'));
  await ana.upToDate();
  await clashAndBeRefused(cast);
  if (hasFieldKit) await packFieldKit(cast);
  await ana.open(BENCH);
  const sentPhotos = await takePhoto(cast);
  await ana.setTag('seats', '3');
  await syncNow(cast);

  await goOffline(cast);
  const table = path.join(folder, 'culvert.csv');
  await writeFile(table, `lat,lon,description,width\n46.054,14.503,${CULVERT},0.6\n`);
  await ana.import(table);
  await ana.open(CULVERT);
  const unsentPhotos = await takePhoto(cast);
  await ana.open(WELL);
  await ana.setTag('depth', '12');
  await ana.open(BENCH);
  await ana.panel.getByLabel('New comment').fill('The council has it');
  await ana.button('Comment').click();
  await ana.saved();
  await leaveUnfinished(cast);
  const unsent = 3 + unsentPhotos.length;
  await expect(ana.status('Sync status')).toContainText(`Offline · ${unsent} waiting`);

  const plain = { tags: {}, comments: [], versions: 2, photos: [] };
  return {
    notes: [
      {
        description: BENCH,
        tags: { seats: '3' },
        comments: ['Only the bolts are left', 'The council has it'],
        versions: 2 + sentPhotos.length,
        photos: sentPhotos,
      },
      { ...plain, description: GATE, tags: { barrier: 'gate', state: 'painted' } },
      { ...plain, description: CAFE, comments: ['Seven to three', 'Mapped'] },
      { ...plain, description: WELL, tags: { 'name:zh': '水井', depth: '12' } },
      {
        ...plain,
        description: CULVERT,
        tags: { width: '0.6' },
        versions: 1 + unsentPhotos.length,
        photos: unsentPhotos,
      },
    ],
    unsent,
    refused: { label: 'Hide note', reason: 'Only ben, who added the note, or a moderator' },
    conflict: { note: GATE, tag: 'state', values: ['painted', 'rusty'] },
    confirmed: { note: BENCH, tag: 'seats' },
    draft: DRAFT,
    search: SEARCH,
    ...(hasFieldKit && FIELD_KIT),
  };
}
