import { readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { scratchFolder } from '../testing/folder';
import { Journal, REAL_DISK } from './journal';
import { signatureOf } from './records';

const id = (n) => `00000000-0000-4000-8000-${String(n).padStart(12, '0')}`;
const header = (n) => ({
  id: id(n),
  label: 'é\0\ud800',
  client: '',
  madeAt: 0,
  order: n,
  kind: 'edit',
  notes: 1,
  parts: 2,
  lineage: '',
  state: 'waiting',
});
const parts = (n) => [`["ü${n}"]`, '["🪨"]'];
const BIG = ['x'.repeat(1_200_000), 'y'.repeat(1_200_000)];
const orders = async (journal) => (await journal.list()).map((change) => change.order);
const full = () => Object.assign(new Error('no space'), { code: 'ENOSPC' });

/** Calls `before` ahead of each write, sync and truncate. Writes are short, as on a filling disk. */
const watchedDisk = (before) => ({
  ...REAL_DISK,
  async open(path, flags) {
    const file = await open(path, flags);
    return {
      read: (...args) => file.read(...args),
      stat: () => file.stat(),
      close: () => file.close(),
      truncate: async (length) => (before('truncate'), file.truncate(length)),
      sync: async () => before('sync'),
      write: async (bytes, from, length, at) => (
        before('write'),
        file.write(bytes, from, Math.min(length, Math.ceil(bytes.length / 3)), at)
      ),
    };
  },
});
const quickDisk = {
  ...watchedDisk(() => {}),
  async writeAtomically(path, content) {
    const chunks = [];
    for await (const chunk of content) chunks.push(chunk);
    writeFileSync(path, Buffer.concat(chunks));
  },
};

let folder, path;
const aside = () => readdirSync(folder).filter((name) => name.includes('damaged'));
beforeEach(() => {
  folder = scratchFolder();
  path = join(folder, 'journal');
  vi.spyOn(console, 'error').mockImplementation(() => {});
});

/** Returns where each record ends. */
async function fill(count) {
  const journal = new Journal(path);
  const ends = [];
  for (let n = 0; n < count; n++) {
    await journal.append(header(n), parts(n));
    ends.push(statSync(path).size);
  }
  return ends;
}

describe('the journal', () => {
  it('keeps concurrent appends and removals in order, each id once', async () => {
    const journal = new Journal(path);
    await Promise.all([
      ...[3, 1, 2].map((n) => journal.append(header(n), parts(n))),
      journal.append(header(3), ['other']),
      journal.remove([id(1), id(9)]),
    ]);
    const reopened = new Journal(path);
    expect(await reopened.list()).toEqual([header(3), header(2)]);
    expect(await reopened.read(id(3))).toEqual(parts(3));
    await expect(reopened.read(id(1))).rejects.toThrow('no longer');
  });

  it('syncs after the last write of an append or a removal', async () => {
    await fill(1);
    const calls = [];
    const journal = new Journal(
      path,
      watchedDisk((call) => calls.push(call)),
    );
    await journal.append(header(1), BIG);
    expect(calls.splice(0).slice(-2)).toEqual(['write', 'sync']);
    await journal.remove([id(0)]);
    expect(calls.splice(0).slice(-2)).toEqual(['write', 'sync']);
    await journal.remove([id(1)]);
    expect(calls).toEqual(['truncate', 'sync']);
  });

  it('holds exactly the whole records after a cut at any byte, and goes on', async () => {
    const ends = await fill(2);
    const bytes = readFileSync(path);
    for (let length = bytes.length; length >= 0; length--) {
      writeFileSync(path, bytes.subarray(0, length));
      await new Journal(path, quickDisk).append(header(9), parts(9));
      const whole = [0, 1].filter((n) => ends[n] <= length);
      expect(await orders(new Journal(path, quickDisk))).toEqual([...whole, 9]);
      if (length >= signatureOf(1).length) expect(aside()).toEqual([]);
    }
  }, 60_000);

  it('loses only the record that a damaged byte is in, and keeps the file aside', async () => {
    const ends = await fill(2);
    const bytes = readFileSync(path);
    for (let at = 0; at < bytes.length; at++) {
      const damaged = Buffer.from(bytes);
      damaged[at] ^= 3;
      writeFileSync(path, damaged);
      const lost = at < signatureOf(1).length ? -1 : ends.findIndex((end) => at < end);
      expect(await orders(new Journal(path, quickDisk))).toEqual([0, 1].filter((n) => n !== lost));
      const copy = join(folder, aside()[0]);
      expect(readFileSync(copy).equals(damaged)).toBe(true);
      rmSync(copy);
    }
  }, 60_000);

  it('leaves damage in place when there is no room to set it aside', async () => {
    await fill(2);
    const damaged = readFileSync(path).fill(0, 50, 60);
    writeFileSync(path, damaged);
    const journal = new Journal(path, {
      ...REAL_DISK,
      writeAtomically: () => Promise.reject(full()),
    });
    await journal.remove([id(1)]);
    await journal.append(header(2), parts(2));
    expect(readFileSync(path).subarray(0, damaged.length)).toEqual(damaged);
    expect(await orders(new Journal(path))).toEqual([2]);
  });

  it.each([1, 2])(
    'stays sound when %i calls in a row fail, at any step of an append',
    async (run) => {
      await fill(1);
      const start = readFileSync(path);
      let failures = 0;
      for (let step = 0; ; step++) {
        writeFileSync(path, start);
        let calls = 0;
        const disk = watchedDisk(() => {
          const call = calls++;
          if (call >= step && call < step + run) throw full();
        });
        const journal = new Journal(path, disk);
        const error = await journal.append(header(1), BIG).catch((thrown) => thrown);
        if (!error) break;
        failures++;
        expect(error.code).toBe('ENOSPC');
        expect(await orders(journal)).toEqual([0]);
        await journal.append(header(2), parts(2));
        expect(await orders(new Journal(path))).toEqual([0, 2]);
        expect(aside()).toEqual([]);
      }
      expect(failures).toBeGreaterThan(8);
    },
  );

  it.each(['nowhere', 'midway', 'after the rename'])(
    'survives a compaction that fails %s',
    async (when) => {
      await fill(2);
      const writeAtomically = vi.fn(async (target, content) => {
        async function* broken() {
          for await (const chunk of content) {
            yield chunk;
            if (when === 'midway') throw full();
          }
        }
        await REAL_DISK.writeAtomically(target, broken());
        if (when !== 'nowhere') throw full();
      });
      const journal = new Journal(path, { ...REAL_DISK, writeAtomically });
      await journal.append(header(2), BIG);
      await journal.append(header(3), parts(3));
      await journal.remove([id(0), id(2)]);
      expect(writeAtomically).toHaveBeenCalledOnce();
      expect(statSync(path).size < 1000).toBe(when !== 'midway');
      await journal.append(header(4), parts(4));
      expect(await journal.read(id(3))).toEqual(parts(3));
      expect(await orders(new Journal(path))).toEqual([1, 3, 4]);
    },
  );

  it('refuses a newer format without touching it', async () => {
    const newer = Buffer.concat([signatureOf(2), Buffer.from('future')]);
    writeFileSync(path, newer);
    await expect(new Journal(path).append(header(0), [])).rejects.toThrow('newer Cairn');
    expect(readFileSync(path)).toEqual(newer);
  });
});

it('writes a change again only when it goes to another team', async () => {
  const journal = new Journal(path);
  const moved = { ...header(1), team: { server: 'south' } };
  await journal.append(header(1), parts(1));
  await journal.append(moved, parts(1));
  const { size } = statSync(path);
  await journal.append({ ...moved, state: 'held' }, parts(1));
  expect(statSync(path).size).toBe(size);
  const reopened = new Journal(path);
  expect([await reopened.list(), await reopened.read(id(1))]).toEqual([[moved], parts(1)]);
});
