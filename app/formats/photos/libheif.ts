import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { FormatError } from '../error';

/** The part of libheif's C interface that is used. Every argument is a number or an address. */
type Call = `_heif_${
  | `context_${'alloc' | 'free' | 'read_from_memory_without_copy' | 'get_primary_image_handle'}`
  | `image_handle_get_${'width' | 'height' | 'list_of_metadata_block_IDs'}`
  | `image_handle_get_${'metadata' | 'raw_color_profile'}${'' | '_size'}`
  | 'image_handle_get_metadata_type'
  | 'image_handle_release'
  | 'decode_image'
  | `image_${'get_plane_readonly' | 'get_primary_width' | 'get_primary_height' | 'release'}`}`;
type Runtime = Record<Call | '_malloc' | '_free', (...numbers: number[]) => number> & {
  readonly HEAPU8: Uint8Array;
  readonly HEAPU32: Uint32Array;
};

const [RGB, RGBA, INTERLEAVED] = [1, 11, 10];
const MAX_BLOCKS = 16;
const MAX_PIXELS = 110e6;

export const HEIF_LIBRARY = 'libheif-js';
export const HEIF_FILES = {
  loader: 'libheif-wasm/libheif.js',
  code: 'libheif-wasm/libheif.wasm',
} as const;

let loaded: Runtime | undefined;

/** libheif is under the LGPL, so it is never bundled. An installed app has it beside its asar. */
function load(): Runtime {
  const require = createRequire(join(import.meta.dirname, 'libheif.js'));
  const app = dirname(import.meta.dirname);
  const folder = app.endsWith('.asar')
    ? join(app, '..', HEIF_LIBRARY)
    : dirname(require.resolve(`${HEIF_LIBRARY}/package.json`));
  const start = require(join(folder, HEIF_FILES.loader)) as (settings: object) => Runtime;
  const wasmBinary = readFileSync(join(folder, HEIF_FILES.code));
  return start({ wasmBinary, print: () => undefined, printErr: () => undefined });
}

const damaged = (): FormatError =>
  new FormatError(
    'The HEIC picture is cut short, damaged or of a rare kind. Copy it again, or save it as a JPEG with its location kept.',
  );

export interface Pixels {
  readonly width: number;
  readonly height: number;
  /** Red, green, blue and alpha, upright. */
  readonly data: Buffer;
}

/** The main picture of a HEIC file. */
export class HeifImage {
  private readonly cleanUps: (() => void)[] = [];
  private handle = 0;
  /** Room for libheif's error, and then for a result. */
  private readonly error: number;
  private readonly result: number;

  private constructor(private readonly heif: Runtime) {
    this.error = this.allocate(16);
    this.result = this.allocate(4 * MAX_BLOCKS);
  }

  static use<Result>(file: Uint8Array, work: (image: HeifImage) => Result): Result {
    const image = new HeifImage((loaded ??= load()));
    try {
      image.open(file);
      return work(image);
    } catch (error) {
      if (error instanceof FormatError) throw error;
      // After a crash within the library, its memory cannot be trusted.
      loaded = undefined;
      throw damaged();
    } finally {
      if (loaded) for (const cleanUp of image.cleanUps.reverse()) cleanUp();
    }
  }

  /** `Exif`, or `mime` for XMP. */
  metadata(type: string): Buffer[] {
    const { heif, handle, result } = this;
    const count = heif._heif_image_handle_get_list_of_metadata_block_IDs(
      handle,
      0,
      result,
      MAX_BLOCKS,
    );
    const typeOf = (id: number): string =>
      this.copy(heif._heif_image_handle_get_metadata_type(handle, id), 4).toString();
    return Array.from({ length: count }, (_, index) => this.numberAt(result + 4 * index))
      .filter((id) => typeOf(id) === type)
      .map((id) =>
        this.fetch(heif._heif_image_handle_get_metadata_size(handle, id), (to) =>
          heif._heif_image_handle_get_metadata(this.error, handle, id, to),
        ),
      );
  }

  /** The ICC profile; empty if there is none. */
  colourProfile(): Buffer {
    const { heif, handle } = this;
    return this.fetch(heif._heif_image_handle_get_raw_color_profile_size(handle), (to) =>
      heif._heif_image_handle_get_raw_color_profile(this.error, handle, to),
    );
  }

  decode(): Pixels {
    const { heif, handle, result } = this;
    const size =
      heif._heif_image_handle_get_width(handle) * heif._heif_image_handle_get_height(handle);
    if (size > MAX_PIXELS)
      throw new FormatError(
        `The HEIC picture has over ${MAX_PIXELS / 1e6} million pixels. Save a smaller copy first.`,
      );
    heif._heif_decode_image(this.error, handle, result, RGB, RGBA, 0);
    const image = this.taken(heif._heif_image_release);
    const width = heif._heif_image_get_primary_width(image);
    const height = heif._heif_image_get_primary_height(image);
    const plane = heif._heif_image_get_plane_readonly(image, INTERLEAVED, result);
    const stride = this.numberAt(result);
    const data = Buffer.alloc(width * height * 4);
    for (let row = 0, from = plane; row < height; row++, from += stride)
      data.set(heif.HEAPU8.subarray(from, from + width * 4), row * width * 4);
    return { width, height, data };
  }

  private open(file: Uint8Array): void {
    const { heif, error } = this;
    const bytes = this.allocate(file.length);
    heif.HEAPU8.set(file, bytes);
    const context = heif._heif_context_alloc();
    this.cleanUps.push(() => heif._heif_context_free(context));
    heif._heif_context_read_from_memory_without_copy(error, context, bytes, file.length, 0);
    this.check();
    heif._heif_context_get_primary_image_handle(error, context, this.result);
    this.handle = this.taken(heif._heif_image_handle_release);
  }

  /** The object that the last call has made. */
  private taken(release: (address: number) => void): number {
    this.check();
    const address = this.numberAt(this.result);
    this.cleanUps.push(() => release(address));
    return address;
  }

  private fetch(size: number, fill: (address: number) => void): Buffer {
    if (size === 0) return Buffer.alloc(0);
    const address = this.allocate(size);
    fill(address);
    this.check();
    return this.copy(address, size);
  }

  private check(): void {
    if (this.numberAt(this.error) !== 0) throw damaged();
  }

  private allocate(size: number): number {
    const address = this.heif._malloc(size);
    this.cleanUps.push(() => this.heif._free(address));
    return address;
  }

  private numberAt(address: number): number {
    return this.heif.HEAPU32[address / 4] ?? 0;
  }

  private copy(address: number, size: number): Buffer {
    return Buffer.from(this.heif.HEAPU8.subarray(address, address + size));
  }
}
