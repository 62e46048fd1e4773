import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { LIBRARY, LIBRARY_FILES } from '../library-files';
import { DRIVERS, type Settings } from '../types';
import type { Runtime } from './emscripten';

/** GDAL has said no, and is fit for the next call. */
export class Refusal extends Error {}

type Argument = number | string | readonly string[] | Uint32Array | Float64Array;

const ENVIRONMENT = {
  PROJ_DATA: '/usr/share/proj',
  GDAL_DATA: '/usr/share/gdal',
  PROJ_NETWORK: 'OFF',
  // This build has no threads.
  GDAL_NUM_THREADS: '1',
  OGR_GPKG_NUM_THREADS: '1',
  OGR_GPKG_ALLOW_THREADED_RTREE: 'NO',
  OGR2OGR_USE_ARROW_API: 'NO',
};

const [WARNING, FAILURE] = [2, 3];
const MAX_MESSAGES = 100;

/** An installer puts the package beside the asar. */
function libraryFolder(): string {
  const app = dirname(__dirname);
  if (app.endsWith('.asar')) return join(app, '..', LIBRARY);
  return dirname(createRequire(__filename).resolve(`${LIBRARY}/package.json`));
}

async function loadRuntime(): Promise<Runtime> {
  const folder = libraryFolder();
  const read = (file: string): Buffer => readFileSync(join(folder, file));
  const start = createRequire(__filename)(join(folder, LIBRARY_FILES.loader)) as (
    settings: object,
  ) => Promise<Runtime>;
  return start({
    wasmBinary: read(LIBRARY_FILES.code),
    getPreloadedPackage: () => read(LIBRARY_FILES.data).buffer,
    preRun: [({ ENV }: { ENV: object }) => Object.assign(ENV, ENVIRONMENT)],
    stdin: () => null,
    printErr: () => undefined,
  });
}

/** GDAL's C functions, and what they report. */
export class Library {
  readonly warnings = new Set<string>();
  private failures: string[] = [];

  private constructor(readonly runtime: Runtime) {
    const report = (level = 0, _code = 0, text = 0): void => {
      const message = runtime.UTF8ToString(text).trim();
      if (level >= FAILURE && this.failures.length < MAX_MESSAGES) this.failures.push(message);
      if (level === WARNING && this.warnings.size < MAX_MESSAGES) this.warnings.add(message);
    };
    this.call('CPLSetErrorHandler', runtime.addFunction(report, 'viii'));
  }

  static async load(): Promise<Library> {
    const library = new Library(await loadRuntime());
    library.registerDrivers();
    return library;
  }

  /** Passes lists as C's null-terminated ones, and copies typed arrays in and back out. */
  call(name: string, ...args: Argument[]): number {
    const held: number[] = [];
    const pointers = args.map((argument) => this.place(argument, held));
    const types = pointers.map(() => 'number');
    const result = this.runtime.ccall(name, 'number', types, pointers);
    args.forEach((argument, index) => {
      if (ArrayBuffer.isView(argument))
        bytesOf(argument).set(this.memory(pointers[index] ?? 0, argument.byteLength));
    });
    for (const pointer of held) this.call('free', pointer);
    return result;
  }

  /** For a function that gives 0 when it fails. */
  require(name: string, ...args: Argument[]): number {
    const result = this.call(name, ...args);
    if (result === 0) throw new Refusal(this.failures[0] ?? 'not recognised');
    return result;
  }

  /** Reads a string that is the caller's to free. */
  takeText(pointer: number): string {
    const text = this.runtime.UTF8ToString(pointer >>> 0);
    this.call('free', pointer);
    return text;
  }

  /** GDAL often reports a failure and carries on, with a part of the data missing. */
  checkFailures(): void {
    if (this.failures[0] !== undefined) throw new Refusal(this.failures[0]);
  }

  /** Turns the failures so far into warnings. */
  excuseFailures(): void {
    for (const failure of this.failures) this.warnings.add(failure);
    this.failures = [];
  }

  reset(): void {
    this.failures = [];
    this.warnings.clear();
    this.call('CPLErrorReset');
  }

  configured<Result>(config: Settings, work: () => Result): Result {
    for (const [key, value] of Object.entries(config)) this.call('CPLSetConfigOption', key, value);
    try {
      return work();
    } finally {
      for (const key of Object.keys(config)) this.call('CPLSetConfigOption', key, 0);
    }
  }

  private registerDrivers(): void {
    this.call('GDALAllRegister');
    const others = Array.from({ length: this.call('GDALGetDriverCount') }, (_, index) =>
      this.runtime.UTF8ToString(
        this.call('GDALGetDriverShortName', this.call('GDALGetDriver', index)),
      ),
    ).filter((name) => !DRIVERS.some((driver) => driver === name));
    // Registering again is the only way that this build has to drop a driver.
    this.configured({ GDAL_SKIP: others.join(',') }, () => this.call('GDALAllRegister'));
  }

  private place(argument: Argument, held: number[]): number {
    if (typeof argument === 'number') return argument;
    const data =
      typeof argument === 'string'
        ? Buffer.from(`${argument}\0`)
        : ArrayBuffer.isView(argument)
          ? argument
          : Uint32Array.from([...argument.map((text) => this.place(text, held)), 0]);
    const pointer = this.require('malloc', data.byteLength + 1);
    held.push(pointer);
    this.memory(pointer, data.byteLength).set(bytesOf(data));
    return pointer;
  }

  private memory(pointer: number, length: number): Uint8Array {
    return new Uint8Array(this.runtime.HEAPU32.buffer, pointer >>> 0, length);
  }
}

const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);
