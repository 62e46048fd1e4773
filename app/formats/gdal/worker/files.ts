import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { posix } from 'node:path';
import type { Flow } from '../flow';
import type { OutputFile } from '../types';
import type { FileSystem, Runtime } from './emscripten';
import { Refusal } from './library';

const ROOT = '/files';
const READ_ONLY = 0o444;
const [IO_ERROR, DISK_FULL] = [29, 51];
const MAX_OPEN = 32;

/** All that GDAL sees of a disk: a folder in memory, with windows onto the chosen files. */
export class Files {
  isFull = false;
  private readonly fs: FileSystem;
  private readonly given = new Set<string>();
  private readonly descriptors = new Map<string, number>();

  constructor(
    { FS, MEMFS }: Runtime,
    private readonly flow: Flow,
    maxBytes: number,
  ) {
    this.fs = FS;
    FS.mkdirTree(ROOT);
    FS.chdir(ROOT);
    const operations = MEMFS.ops_table.file.stream;
    const { write } = operations;
    let used = 0;
    operations.write = (stream, heap, offset, length, position): number => {
      used += Math.max(0, position + length - stream.node.usedBytes);
      this.isFull ||= used > maxBytes;
      if (this.isFull) throw new FS.ErrnoError(DISK_FULL);
      return write(stream, heap, offset, length, position);
    };
  }

  /** Always under the root, so that no name is taken for an address or for one of GDAL's `/vsi` paths. */
  pathOf(name: string): string {
    return ROOT + posix.resolve('/', name);
  }

  wasGiven(name: string): boolean {
    return this.given.has(this.pathOf(name));
  }

  /** Takes the session's folder, and that of GDAL's sources, out of a message. */
  tidy(message: string): string {
    return message.replaceAll(`${ROOT}/`, '').replace(/\/\S+\/(?=\w+\.cpp)/g, '');
  }

  link(name: string, path: string): void {
    const { size } = statSync(path);
    this.descriptorOf(path);
    const node = this.attempt(name, () => this.fs.create(this.prepare(name), READ_ONLY));
    node.usedBytes = size;
    node.stream_ops = {
      ...node.stream_ops,
      read: (_stream, heap, offset, length, position): number => {
        if (this.flow.isCancelled) throw new this.fs.ErrnoError(IO_ERROR);
        const target = new Uint8Array(heap.buffer, heap.byteOffset + offset, length);
        return readSync(this.descriptorOf(path), target, 0, length, position);
      },
    };
  }

  append(name: string, bytes: Uint8Array): void {
    this.attempt(name, () => {
      const stream = this.fs.open(this.prepare(name), 'a');
      this.fs.write(stream, bytes, 0, bytes.length);
      this.fs.close(stream);
    });
  }

  outputs(folder = ROOT): OutputFile[] {
    const names = this.fs.readdir(folder).filter((name) => name !== '.' && name !== '..');
    return names.sort().flatMap((name) => {
      const path = `${folder}/${name}`;
      if (this.fs.isDir(this.fs.stat(path).mode)) return this.outputs(path);
      if (this.given.has(path)) return [];
      return { name: posix.relative(ROOT, path), bytes: this.fs.readFile(path) };
    });
  }

  private prepare(name: string): string {
    const path = this.pathOf(name);
    this.fs.mkdirTree(posix.dirname(path));
    this.given.add(path);
    return path;
  }

  private attempt<Result>(name: string, work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof this.fs.ErrnoError)) throw error;
      throw new Refusal(`${name} clashes with the name of another file`);
    }
  }

  /** A geodatabase can have more files than a process may keep open. Node closes the rest with the worker. */
  private descriptorOf(path: string): number {
    const known = this.descriptors.get(path);
    if (known !== undefined) return known;
    if (this.descriptors.size >= MAX_OPEN) {
      this.descriptors.forEach((descriptor) => closeSync(descriptor));
      this.descriptors.clear();
    }
    const descriptor = openSync(path, 'r');
    this.descriptors.set(path, descriptor);
    return descriptor;
  }
}
