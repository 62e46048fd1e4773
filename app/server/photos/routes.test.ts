import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { hashOf } from '../../formats/photos/identify';
import { MAX_PHOTO_BYTES } from '../../shared/notes/photos';
import { MAX_PIECE_BYTES } from '../../shared/photos/protocol';
import { picture } from '../../shared/photos/testing/picture';
import { backUp } from '../backup/backup';
import { restore } from '../backup/restore';
import { elementsOf, openFullTeam, serveTeam } from '../http/testing/serve';
import { STAGING_MILLISECONDS } from '../sync/staging';
import {
  change,
  creation,
  noteId,
  openForTest,
  setting,
  temporaryFolder,
  temporaryStorage,
} from '../testing/fixtures';

const PIECE = 10_000;

async function servePhotos(options, given) {
  const site = await serveTeam(options, given);
  const name = (n, ...pictures) =>
    site.push([
      change([creation(n)]),
      change([setting(n, 1, ...pictures.map(({ adding }) => adding))]),
    ]);
  async function put(
    { hash, bytes },
    offset = 0,
    length = Infinity,
    { token, size = bytes.length } = {},
  ) {
    const body = bytes.subarray(offset, offset + length);
    const headers = { 'content-type': 'text/html' };
    const { status, text } = await site.call(
      `PUT /photos/${hash}`,
      { size, offset },
      { token, body, headers },
    );
    return status === 200
      ? JSON.parse(text).received
      : `${status} ${JSON.parse(text).error.message}`;
  }
  async function get({ hash }, token = site.vi, headers = {}, method = 'GET') {
    const authorization = token && { authorization: `Bearer ${token}` };
    const reply = await fetch(`${site.url}/photos/${hash}`, {
      method,
      headers: { ...headers, ...authorization },
    });
    const bytes = Buffer.from(await reply.arrayBuffer());
    return { status: reply.status, headers: Object.fromEntries(reply.headers), bytes };
  }
  const lacking = async (page) =>
    JSON.parse((await site.call('GET /photos/lacking', page)).text).hashes;
  return { ...site, name, put, get, lacking };
}

test('any process takes the next piece, a repeat does no harm, and the whole is served inertly', async () => {
  const storage = await temporaryStorage();
  const one = await servePhotos({}, await openFullTeam(storage));
  const two = await servePhotos({}, { ...one, database: await openForTest(storage) });
  const photo = picture(25_000);
  await one.name(1, photo);
  expect(await two.lacking()).toEqual([photo.hash]);
  expect(await two.lacking({ after: photo.hash })).toEqual([]);
  expect([
    await one.put(photo, 0, PIECE),
    await two.put(photo, 0, PIECE),
    await two.put(photo, 2 * PIECE),
    await two.put(photo, 0, 0),
  ]).toEqual(Array(4).fill(PIECE));
  expect((await one.get(photo)).status).toBe(404);
  expect([await two.put(photo, PIECE, PIECE), await one.put(photo, 2 * PIECE)]).toEqual([
    2 * PIECE,
    25_000,
  ]);
  expect([await one.put(photo, 0, 0, { token: one.ben }), await one.lacking()]).toEqual([
    25_000,
    [],
  ]);

  expect(await two.get(photo)).toMatchObject({
    status: 200,
    bytes: photo.bytes,
    headers: {
      'content-type': 'image/png',
      'content-security-policy': "default-src 'none'; sandbox",
      'x-content-type-options': 'nosniff',
    },
  });
  expect((await two.get(photo, two.vi, {}, 'HEAD')).headers['content-length']).toBe('25000');
  for (const [range, status, start, end] of [
    ['9990-20010', 206, 9990, 20_011],
    ['24000-', 206, 24_000, 25_000],
    ['24000-99999', 206, 24_000, 25_000],
    ['-5', 206, 24_995, 25_000],
    ['25000-', 416, 0, 0],
    ['9-1', 200, 0, 25_000],
    ['0-1,5-6', 200, 0, 25_000],
  ]) {
    const reply = await two.get(photo, two.vi, { range: `bytes=${range}` });
    expect([reply.status, reply.bytes.equals(photo.bytes.subarray(start, end))], range).toEqual([
      status,
      true,
    ]);
  }
  expect((await one.note('GET notes/1')).photos).toEqual([
    { sha256: photo.hash, type: 'image/png' },
  ]);
  expect(elementsOf((await one.call('GET notes/1/2')).text)).toContainEqual(
    expect.objectContaining({
      name: 'photo',
      attributes: { sha256: photo.hash, type: 'image/png' },
    }),
  );
});

test('what is not the named picture is refused, and spoils nobody else’s upload', async () => {
  const site = await servePhotos();
  const photo = picture(25_000);
  const script = Buffer.from('<svg onload="alert(1)"/>');
  const svg = {
    bytes: script,
    hash: hashOf(script),
    adding: [`photo:${hashOf(script)}`, null, 'image/png'],
  };
  expect(await site.put(photo)).toMatch(/^404 No note/);
  await site.name(1, photo, svg);
  expect(await site.put(svg)).toMatch(/^400 The file is not a JPEG/);
  expect(await site.put(photo, 0, PIECE, { token: site.vi })).toMatch(/^403/);
  expect(await site.put(photo, 0, PIECE, { token: null })).toMatch(/^401/);
  expect(await site.put(photo, 0, PIECE, { size: MAX_PHOTO_BYTES + 1 })).toMatch(/^413 The photo/);
  expect(await site.put(photo, 0, PIECE, { size: 5 })).toMatch(/^400 The piece ends after/);
  expect(await site.put(photo, 0, PIECE, { size: '1e3' })).toMatch(/^400 .*size/);
  expect(await site.put(photo, 0, 100)).toMatch(/^400 Each piece/);
  expect(await site.put({ ...photo, hash: 'nonsense' })).toMatch(/^400 .*SHA-256/);

  await site.put(photo, 0, PIECE);
  const forged = { ...photo, bytes: picture(25_000).bytes };
  expect(await site.put(forged, 0, Infinity, { token: site.ben })).toMatch(/^400 .*does not match/);
  expect(await site.put(forged, 0, 0, { token: site.ben })).toBe(0);
  await site.put(forged, 0, PIECE, { token: site.ben });
  expect(await site.put(photo, PIECE)).toBe(25_000);
  expect([(await site.rows('photo_pieces')).length, await site.rows('photo_uploads')]).toEqual([
    2,
    [],
  ]);
  expect(await site.put({ ...photo, bytes: Buffer.alloc(MAX_PIECE_BYTES + 1) })).toMatch(
    /^413 The piece/,
  );
});

test('abandoned pieces are dropped', async () => {
  const site = await servePhotos();
  const [left, next] = [picture(25_000), picture()];
  await site.name(1, left, next);
  await site.put(left, 0, PIECE);
  site.clock.time += STAGING_MILLISECONDS + 1;
  await site.put(next);
  expect((await site.rows('photo_pieces')).map(({ hash }) => hash)).toEqual([next.hash]);
  expect(await site.put(left, PIECE)).toBe(0);
});

test('a photo is for those who may read a note that has it', async () => {
  const closed = await servePhotos();
  const open = await servePhotos({ publicRead: true }, closed);
  const [photo, unsent] = [picture(), picture()];
  await closed.name(1, photo, unsent);
  await closed.put(photo);
  const statuses = async () =>
    (
      await Promise.all([
        closed.get(photo, null),
        open.get(photo, null),
        open.get(photo),
        open.get(photo, open.mo),
      ])
    ).map(({ status }) => status);
  expect(await statuses()).toEqual([401, 200, 200, 200]);
  expect((await open.call('GET /photos/lacking', {}, { token: null })).status).toBe(401);
  await closed.push([change([setting(1, 2, ['status', 'open', 'hidden'])])]);
  expect([await statuses(), await closed.lacking()]).toEqual([[401, 403, 403, 200], []]);
  await closed.push([change([setting(1, 3, ['status', 'hidden', 'open'], photo.removing)])]);
  expect([await statuses(), await closed.lacking()]).toEqual([[401, 200, 200, 200], [unsent.hash]]);
});

/** Ana's note 1 with a photo, which a moderator has hidden. */
async function serveHidden({ isSent = true } = {}) {
  const site = await servePhotos();
  const photo = picture(25_000);
  await site.name(1, photo);
  if (isSent) await site.put(photo);
  const push = async (token, ...edits) => {
    const changes = edits.map((edit) => change([edit]));
    for (const { outcome } of await site.push(changes, token)) expect(outcome).toBe('applied');
  };
  await push(site.mo, setting(1, 2, ['status', 'open', 'hidden']));
  const askedOf = async (token) =>
    JSON.parse((await site.call('GET /photos/lacking', {}, { token })).text).hashes;
  const isServed = async () => (await site.get(photo, site.ben)).status === 200;
  return { ...site, photo, push, askedOf, isServed };
}

test.each([
  ['a new note', ({ photo }) => [creation(2, { photos: [photo] })]],
  ['an old note', ({ adding }) => [creation(2), setting(2, 1, adding)]],
  ['two notes', ({ photo }) => [2, 3].map((n) => creation(n, { photos: [photo] }))],
  [
    'a note’s history',
    (one) => [creation(2), setting(2, 1, one.adding), setting(2, 2, one.removing)],
  ],
  [
    'a note that is hidden, then restored',
    ({ photo }) => [
      creation(2, { photos: [photo], status: 'hidden' }),
      setting(2, 1, ['status', 'hidden', 'open']),
    ],
  ],
  ['the hidden note itself', (one) => [setting(1, 3, one.removing), setting(1, 4, one.adding)]],
])('putting its hash on %s does not open a hidden note’s photo', async (_, editsFor) => {
  const site = await serveHidden();
  const { photo, ben } = site;
  await site.push(ben, ...editsFor(photo));
  await site.put(photo, 0, 0, { token: ben });
  await site.put({ ...photo, bytes: picture(25_000).bytes }, 0, Infinity, { token: ben });
  await site.put(photo);
  for (const [headers, method] of [[{}], [{ range: 'bytes=0-9' }], [{}, 'HEAD']])
    expect([403, 404]).toContain((await site.get(photo, ben, headers, method)).status);
  expect((await site.get(photo, site.mo)).bytes).toEqual(photo.bytes);
});

test.each([true, false])(
  'whoever has the file can use it again (sent before: %s)',
  async (isSent) => {
    const site = await serveHidden({ isSent });
    const { photo, ben } = site;
    await site.push(ben, creation(2, { photos: [photo.photo] }));
    // Ana's desktop has the file, and must not be made to send it for Ben.
    expect([await site.askedOf(ben), await site.askedOf(site.ana)]).toEqual([[photo.hash], []]);
    expect(await site.put(photo, 0, PIECE, { token: ben })).toBe(PIECE);
    expect(await site.isServed()).toBe(false);
    expect(await site.put(photo, PIECE, Infinity, { token: ben })).toBe(25_000);
    expect([(await site.get(photo)).bytes, await site.askedOf(ben)]).toEqual([photo.bytes, []]);
    expect(new Set((await site.rows('photo_pieces')).map(({ owner }) => owner)).size).toBe(1);
  },
);

test.each(['ana', 'mo'])('%s, its sender or a moderator, need not send it again', async (who) => {
  const site = await serveHidden();
  await site.push(site[who], creation(2, { photos: [site.photo.photo] }));
  expect(await site.put(site.photo, 0, 0, { token: site[who] })).toBe(25_000);
  expect(await site.isServed()).toBe(true);
});

test('a claim is open only while the note is restored, and outlasts a backup but not a redaction', async () => {
  const site = await serveHidden();
  const { photo, ben, mo } = site;
  await site.push(ben, creation(2, { photos: [photo.photo] }));
  await site.push(mo, setting(1, 3, ['status', 'hidden', 'open']));
  expect([await site.isServed(), await site.askedOf(ben)]).toEqual([true, []]);
  await site.push(mo, setting(1, 4, ['status', 'open', 'hidden'], photo.removing));
  const file = join(temporaryFolder(), 'backup');
  await backUp(site.database, file);
  await restore(site.database, file, { force: true });
  expect([await site.isServed(), (await site.get(photo, mo)).status]).toEqual([false, 200]);

  await site.push(mo, { note: noteId(1), base: 5, steps: [{ redact: { version: 2 } }] });
  expect([await site.rows('photo_pieces'), await site.askedOf(site.ana)]).toEqual([[], []]);
  expect((await site.get(photo, mo)).status).toBe(404);
});

test('a redaction erases the bytes once no version of any note has the photo', async () => {
  const storage = await temporaryStorage();
  const site = await servePhotos({}, await openFullTeam(storage));
  const photo = picture(25_000);
  const redact = (n) =>
    site.push(
      [
        change([setting(n, 2, photo.removing)]),
        change([{ note: noteId(n), base: 3, steps: [{ redact: { version: 2 } }] }]),
      ],
      site.mo,
    );
  const isOnDisk = () =>
    readdirSync(storage.dataDir).some((file) =>
      readFileSync(join(storage.dataDir, file)).includes(photo.bytes.subarray(200, 230)),
    );
  for (const n of [1, 2]) await site.name(n, photo);
  await site.put(photo);
  await redact(1);
  expect((await site.get(photo)).status).toBe(200);
  if (storage.dataDir) expect(isOnDisk()).toBe(true);
  await redact(2);
  expect([(await site.get(photo, site.mo)).status, await site.put(photo)]).toEqual([
    404,
    expect.stringMatching(/^404/),
  ]);
  for (const table of ['photos', 'note_photos', 'photo_pieces'])
    expect(await site.rows(table)).toEqual([]);
  if (storage.dataDir) expect(isOnDisk()).toBe(false);
});

test('photos have a rate allowance of their own', async () => {
  const site = await servePhotos({ userRate: 2 });
  const photo = picture();
  const statuses = [];
  for (let count = 0; count < 3; count++) statuses.push((await site.get(photo, site.ana)).status);
  expect(statuses).toEqual([404, 404, 429]);
  expect((await site.call('GET permissions')).status).toBe(200);
});
