import { crc32, deflateRawSync } from 'node:zlib';

const words = (...values: number[]) => Buffer.from(new Uint32Array(values).buffer);
const halves = (...values: number[]) => Buffer.from(new Uint16Array(values).buffer);

/** `flags` and `size` let a test write an archive that is locked, or lies about an entry's size. */
export function zip(files: Record<string, string | Buffer>, { flags = 0, size = 0 } = {}) {
  const [bodies, directory]: Buffer[][] = [[], []];
  for (const [path, content] of Object.entries(files)) {
    const [name, plain] = [Buffer.from(path), Buffer.from(content)];
    const packed = deflateRawSync(plain);
    const sizes = words(0, crc32(plain), packed.length, size || plain.length);
    const head = Buffer.concat([halves(20, flags, 8), sizes, halves(name.length, 0)]);
    const offset = Buffer.concat(bodies).length;
    bodies.push(words(0x04034b50), head, name, packed);
    directory.push(words(0x02014b50), halves(20), head, halves(0, 0, 0), words(0, offset), name);
  }
  const [body, list] = [Buffer.concat(bodies), Buffer.concat(directory)];
  const count = Object.keys(files).length;
  const end = [words(0x06054b50), halves(0, 0, count, count), words(list.length, body.length)];
  return Buffer.concat([body, list, ...end, halves(0)]);
}
