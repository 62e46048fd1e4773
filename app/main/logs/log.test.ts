import { readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { formatTrace, traceOf, traceSchema } from '../../shared/admin/trace';
import { scratchFolder } from '../testing/folder';
import { Log } from './log';
import { loggedSend } from './logged-send';

const entries = (log) => log.read().map((line) => line.replace(/^\S+ /, ''));

it('rotates within its bound, across restarts, and keeps the latest entries in order', () => {
  const folder = join(scratchFolder(), 'logs');
  for (let n = 0; n < 300; n++) new Log(folder, 1000).write('app', String(n));
  const sizes = readdirSync(folder).map((name) => statSync(join(folder, name)).size);
  expect([sizes.length, Math.max(...sizes) <= 1000]).toEqual([3, true]);
  const kept = entries(new Log(folder));
  expect(kept.length).toBeGreaterThan(50);
  expect(kept).toEqual(kept.map((_, index) => `app: ${300 - kept.length + index}`));
});

it('counts repeats, keeps an entry to one line, and takes out secrets', () => {
  const log = new Log(scratchFolder());
  for (let n = 0; n < 5; n++) log.write('page', 'one\ntwo');
  log.write(
    'app',
    `cairn://join?token=x cairn_${'a'.repeat(48)} https://me:pw@a.test/9/1/2?key=k “a ”gate”`,
  );
  expect(entries(log)).toEqual([
    'page: one two',
    '(and 4 more of the same)',
    'app: [invite] [token] https://a.test “…”',
  ]);
});

it('does not fail where it cannot write', () => {
  const file = join(scratchFolder(), 'logs');
  writeFileSync(file, '');
  const log = new Log(file);
  log.write('app', 'started');
  expect(log.read()).toEqual([]);
});

it('notes only changes in how the server answers', async () => {
  const log = new Log(scratchFolder());
  const down = { kind: 'unreachable', reason: 'Down.' };
  const replies = [200, 0, 0, 401, 200].map((status) =>
    status ? { kind: 'reply', status, body: 'gate' } : down,
  );
  const send = loggedSend(async () => replies.shift(), log);
  while (replies.length > 0) await send({}, 'pull', '{}');
  expect(entries(log)).toEqual([
    'server: pull: Down.',
    'server: pull: HTTP 401',
    'server: pull: HTTP 200',
  ]);
});

it('traces an error by its kind, code and place, and never by its message', () => {
  const openNote = () => statSync('/no/such/gate');
  let thrown;
  try {
    openNote();
  } catch (error) {
    thrown = error;
  }
  expect(formatTrace(traceOf(thrown))).toMatch(
    /^Error ENOENT at [^/]*openNote log\.test\.ts:\d+:\d+[^/]*$/,
  );
  const piece = fc.oneof(fc.string(), fc.constantFrom('SECRET', '\n    at SECRET (a.js:1:2)\n'));
  fc.assert(
    fc.property(fc.array(piece), (pieces) => {
      const text = pieces.join('');
      for (const error of [new TypeError(text), text])
        expect(formatTrace(traceSchema.parse(traceOf(error)))).not.toContain('SECRET');
    }),
    { seed: 1 },
  );
});
