import { existsSync, utimesSync, writeFileSync } from 'node:fs';
import { BehaviorSubject } from 'rxjs';
import { expect, onTestFinished, test } from 'vitest';
import { PhotoFolder } from '../../formats/photos/folder';
import { NetworkError } from '../../main/network/patience';
import { PhotoFiles } from '../../main/photos/files';
import { PhotoTransfer } from '../../main/photos/transfer';
import { serveTeam } from '../../server/http/testing/serve';
import { readPhoto, storePhoto } from '../../server/photos/storage';
import {
  change,
  creation,
  creations,
  noteId,
  setting,
  temporaryFolder,
} from '../../server/testing/fixtures';
import { OLD_SERVER } from '../../shared/photos/protocol';
import { picture } from '../../shared/photos/testing/picture';
import { SerialQueue } from '../../shared/serial-queue';
import { NoteView } from '../store/view';
import { eventually } from '../testing/desk';
import { Catalogue } from './catalogue';
import { Courier } from './courier';
import { Ledger } from './ledger';
import { Sweeper } from './sweeper';

const OFFLINE = { kind: 'stuck', problem: { kind: 'offline', reason: '' } };
const broken = () => Promise.reject(new NetworkError('The connection broke off.'));

/** One run of a desktop's photos, with main's real files and transfers. It starts offline. */
async function launch(site, folder = new PhotoFolder(temporaryFolder())) {
  const desk = { folder, calls: [], inBackups: new Set(), link: (call) => call.pass() };
  const transfer = new PhotoTransfer(folder, (path, init = {}) => {
    const headers = { ...init.headers, authorization: `Bearer ${site.ana}` };
    const pass = () => fetch(site.url + path, { ...init, headers });
    const offset = Number(/offset=(\d+)/.exec(path)?.[1] ?? /\d+/.exec(headers.range)?.[0]);
    const call = { path, offset, sent: init.body?.length ?? 0, pass };
    desk.calls.push(call);
    return desk.link(call);
  });
  const files = new PhotoFiles(folder, async () => desk.inBackups);
  const main = (name, args) =>
    ({
      'photos.list': () => files.list(),
      'photos.erase': () => files.erase(args.hashes, args.redacted),
    })[name]?.() ?? transfer[name.slice('photos.'.length)](args);
  const view = new NoteView({ name: 'ana', role: 'editor' }, 'lineage');
  const ledger = new Ledger(new Catalogue(view), (hashes) => files.find(hashes));
  const status$ = new BehaviorSubject(OFFLINE);
  const courier = new Courier(ledger, status$, main);
  const quit = () => status$.next({ kind: 'no-team' });
  onTestFinished(quit);
  const sync = async () => {
    for (const note of (await site.pull()).notes) view.receive(note);
    view.publish();
    status$.next({ kind: 'up-to-date' });
  };
  return Object.assign(desk, { main, view, ledger, courier, status$, sync, quit });
}

async function serveNote(...pictures) {
  const site = await serveTeam();
  await site.push([
    change([creation(1)]),
    change([setting(1, 1, ...pictures.map(({ adding }) => adding))]),
  ]);
  const has = async ({ hash, bytes }) =>
    (await site.database.read((db) => readPhoto(db, hash)))?.equals(bytes) ?? false;
  const store = ({ bytes }) => site.database.write((db) => storePhoto(db, bytes));
  return { ...site, has, store };
}

test('an upload yields to notes, and resumes after a lost reply and a restart', async () => {
  const photo = picture(900_000);
  const site = await serveNote(photo);
  const first = await launch(site);
  await first.folder.add(photo.bytes);
  first.link = ({ sent, pass }) => {
    if (sent > 0) first.status$.next({ kind: 'syncing' });
    return pass();
  };
  await first.sync();
  await eventually(async () => expect(await site.rows('photo_pieces')).toHaveLength(1));
  await site.pull();
  expect(first.calls.filter(({ sent }) => sent > 0)).toHaveLength(1);
  first.link = ({ sent, pass }) => (sent > 0 ? pass().then(broken) : pass());
  await first.sync();
  await eventually(() => expect(first.courier.sendProblem).toBe('The connection broke off.'));
  first.quit();
  expect(first.ledger.lackingOfMine).toEqual([photo.hash]);

  const second = await launch(site, first.folder);
  await second.sync();
  await eventually(async () =>
    expect([await site.has(photo), second.ledger.unsent.size]).toEqual([true, 0]),
  );
  const sent = [...first.calls, ...second.calls].reduce((sum, call) => sum + call.sent, 0);
  expect(sent).toBe(900_000);
});

test('a photo from a hidden note is sent again unasked, and so shows on a new one', async () => {
  const photo = picture(25_000);
  const site = await serveNote(photo);
  await site.store(photo);
  await site.push([
    change([setting(1, 2, ['status', 'open', 'hidden'])]),
    change([creation(2, { photos: [photo.photo] })]),
  ]);
  const status = async () => (await site.call(`GET /photos/${photo.hash}`)).status;
  expect(await status()).toBe(404);
  const desk = await launch(site);
  await desk.folder.add(photo.bytes);
  await desk.sync();
  await eventually(async () => expect([await status(), desk.ledger.unsent.size]).toEqual([200, 0]));
});

test('a refused, a damaged and an ever failing photo hold up no other', async () => {
  const [refused, damaged, failing, sound] = [1, 2, 3, 4]
    .map(() => picture())
    .sort((a, b) => (a.hash < b.hash ? -1 : 1));
  const site = await serveNote(refused, damaged, failing, sound);
  const desk = await launch(site);
  for (const { bytes } of [refused, damaged, failing, sound]) await desk.folder.add(bytes);
  writeFileSync(desk.folder.pathOf(damaged.hash), 'rot');
  const refusal = { error: { code: 'too-large', message: 'Too large.' } };
  desk.link = async ({ path, pass }) => {
    if (path.includes(refused.hash)) return Response.json(refusal, { status: 413 });
    return path.includes(failing.hash) ? broken() : pass();
  };
  await desk.sync();
  await eventually(async () => {
    if (desk.courier.sendProblem) desk.courier.retry();
    expect(await site.has(sound)).toBe(true);
  });
  await eventually(() => expect(desk.ledger.refusals.get(refused.hash)).toBe('Too large.'));
  expect(desk.ledger.presenceOf(damaged.hash)).toBe('damaged');
  desk.link = ({ pass }) => pass();
  await eventually(() => (desk.courier.retry(), expect(desk.ledger.unsent.size).toBe(0)));
  expect([await site.has(refused), await site.has(failing)]).toEqual([true, true]);
});

test('a server that comes back without a photo is sent it again', async () => {
  const photo = picture();
  const site = await serveNote(photo);
  await site.store(photo);
  const desk = await launch(site);
  await desk.folder.add(photo.bytes);
  await desk.sync();
  await eventually(() => expect(desk.ledger.presenceOf(photo.hash)).toBe('here'));
  expect(desk.calls.map(({ path }) => path)).toEqual(['/photos/lacking']);
  desk.status$.next(OFFLINE);
  await site.database.write(async (db) => {
    await db.deleteFrom('photo_pieces').execute();
    await db.updateTable('photos').set({ size: null }).execute();
  });
  await desk.sync();
  await eventually(async () => expect(await site.has(photo)).toBe(true));
});

test('photos are fetched when in view or by the setting, from where a cut left off', async () => {
  const [viewed, other, late] = [picture(300_000), picture(), picture()];
  const site = await serveNote(viewed, other, late);
  for (const photo of [viewed, other]) await site.store(photo);
  const first = await launch(site);
  first.link = async ({ offset, pass }) => {
    const reply = await pass();
    if (!(offset > 0)) return reply;
    const start = new Uint8Array(await reply.arrayBuffer()).subarray(0, 1000);
    async function* cut() {
      yield start;
      await broken();
    }
    return new Response(cut(), reply);
  };
  first.courier.watched.push(viewed.hash);
  await first.sync();
  await eventually(() => expect(first.courier.fetchProblem).toBeDefined());
  first.quit();
  expect(first.calls.filter(({ path }) => path.includes(other.hash))).toEqual([]);

  const second = await launch(site, first.folder);
  second.courier.downloadsAll = true;
  await second.sync();
  await eventually(() => expect([...second.ledger.missing]).toEqual([late.hash]));
  expect(second.calls.find(({ path }) => path.includes(viewed.hash)).offset).toBe(65_536 + 1000);
  expect((await second.folder.read(viewed.hash)).equals(viewed.bytes)).toBe(true);
  await eventually(() => expect([...second.ledger.awaited]).toEqual([late.hash]));
  await site.store(late);
  await eventually(() => expect(second.ledger.missing.size).toBe(0));
});

test('a spoilt download starts again, and neither a portal’s page nor a bad copy is kept', async () => {
  const [spoilt, rotten] = [picture(5000), picture(5000)];
  const site = await serveNote(spoilt, rotten);
  for (const photo of [spoilt, rotten]) await site.store(photo);
  await site.database.write((db) =>
    db
      .updateTable('photo_pieces')
      .set({ bytes: spoilt.bytes })
      .where('hash', '=', rotten.hash)
      .execute(),
  );
  const desk = await launch(site);
  writeFileSync(`${await desk.folder.prepare(spoilt.hash)}.part`, Buffer.alloc(5000));
  desk.link = async () =>
    new Response('<h1>Sign in</h1>', { headers: { 'content-type': 'text/html' } });
  desk.courier.downloadsAll = true;
  await desk.sync();
  await eventually(() => expect(desk.courier.fetchProblem).toMatch(/other than a Cairn server/));
  desk.link = ({ pass }) => pass();
  desk.courier.retry();
  await eventually(() => expect(desk.ledger.toFetch.size).toBe(0));
  expect(await desk.folder.read(spoilt.hash)).toEqual(spoilt.bytes);
  expect([desk.ledger.refusals.get(rotten.hash), await desk.folder.inspect(rotten.hash)]).toEqual([
    expect.stringMatching(/server’s copy is damaged/),
    'absent',
  ]);
});

test('a server without the routes is said to be too old', async () => {
  const desk = await launch(await serveNote(picture()));
  const error = {
    code: 'not-found',
    message: 'This is a Cairn sync server, and it has no such route.',
  };
  desk.link = async () => Response.json({ error }, { status: 404 });
  await desk.sync();
  await eventually(() => expect(desk.courier.listProblem).toBe(OLD_SERVER));
});

test('only files that nothing needs are deleted, and a redacted one at once', async () => {
  const all = [1, 2, 3, 4, 5, 6, 7].map(() => picture());
  const [shown, past, redacted, inChange, inBackup, fresh, stray] = all;
  const site = await serveNote(shown, past, redacted);
  const desk = await launch(site);
  for (const photo of all) {
    await site.store(photo);
    await desk.folder.add(photo.bytes);
    if (![fresh, redacted].includes(photo)) utimesSync(desk.folder.pathOf(photo.hash), 1, 1);
  }
  const outbox = {
    headers: [{ id: 'held', parts: 1 }],
    readPartIfKept: async () => JSON.stringify([setting(9, 1, inChange.adding)]),
  };
  const sweeper = new Sweeper(desk.ledger, outbox, new SerialQueue(), desk.main);
  desk.inBackups.add(inBackup.hash);
  await desk.sync();
  const redaction = { note: noteId(1), base: 3, steps: [{ redact: { version: 2 } }] };
  await site.push(
    [[setting(1, 2, redacted.removing)], [redaction], [setting(1, 3, past.removing)]].map((edits) =>
      change(edits),
    ),
    site.mo,
  );
  await desk.sync();
  await eventually(() => expect(desk.ledger.catalogue.isBusy).toBe(false));
  const gone = () => all.filter(({ hash }) => !existsSync(desk.folder.pathOf(hash)));
  await sweeper.sweep(false);
  expect(gone()).toEqual([redacted]);
  await sweeper.sweep(true);
  expect(gone()).toEqual([redacted, stray]);
});

test('a photo of a team that was left is not sent while the notes are counted anew', async () => {
  const photo = picture(25_000);
  const site = await serveNote(photo);
  await site.push([change(creations(200, 2))]);
  const desk = await launch(site);
  await desk.folder.add(photo.bytes);
  desk.link = (call) => (call.path.includes(photo.hash) ? broken() : call.pass());
  await desk.sync();
  await eventually(() => expect(desk.courier.sendProblem).toBeDefined());

  desk.status$.next(OFFLINE);
  desk.calls.length = 0;
  desk.view.startLineage('another team’s');
  desk.view.publish();
  desk.status$.next({ kind: 'up-to-date' });
  await eventually(() => expect(desk.ledger.unsent.size).toBe(0));
  expect(desk.ledger.catalogue.isBusy).toBe(false);
  await site.pull();
  expect(desk.calls.filter(({ path }) => path.includes(photo.hash))).toEqual([]);
});
