/** The parts of Emscripten's runtime that Cairn uses. */

export type Transfer = (
  stream: { readonly node: FileNode },
  heap: Int8Array,
  offset: number,
  length: number,
  position: number,
) => number;

export interface FileNode {
  usedBytes: number;
  stream_ops: { read: Transfer; write: Transfer };
}

export interface FileSystem {
  readonly ErrnoError: new (code: number) => Error;
  mkdirTree(path: string): void;
  chdir(path: string): void;
  create(path: string, mode: number): FileNode;
  open(path: string, flags: string): object;
  write(stream: object, bytes: Uint8Array, offset: number, length: number): number;
  close(stream: object): void;
  readFile(path: string): Uint8Array;
  readdir(path: string): string[];
  stat(path: string): { readonly mode: number };
  isDir(mode: number): boolean;
  getStream(descriptor: number): { stream_ops: Partial<FileNode['stream_ops']> };
}

export interface Runtime {
  readonly FS: FileSystem;
  readonly MEMFS: { ops_table: { file: { stream: FileNode['stream_ops'] } } };
  readonly HEAPU32: Uint32Array;
  ccall(name: string, result: 'number', types: string[], args: unknown[]): number;
  addFunction(callback: (...args: number[]) => void, signature: string): number;
  UTF8ToString(pointer: number): string;
}
