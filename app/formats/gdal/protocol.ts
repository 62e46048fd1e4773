import type { Dataset, OutputFile } from './types';

/** What the worker does. */
export interface Calls {
  link(name: string, path: string): void;
  append(name: string, bytes: Uint8Array): void;
  /** The output of `ogrinfo -json`. */
  inspect(dataset: Dataset): string;
  /** `ogr2ogr`. Without an output it prints. */
  translate(dataset: Dataset, flags: readonly string[], output?: string): void;
  outputs(): OutputFile[];
  describe(definition: string): string;
  toDegrees(definition: string, xs: Float64Array, ys: Float64Array): [Float64Array, Float64Array];
  /** Prints rows of PROJ's database as features. */
  query(sql: string): void;
}

export interface Request {
  readonly name: keyof Calls;
  readonly args: readonly unknown[];
}

export type Outcome =
  { readonly result: unknown } | { readonly failure: string; readonly isTooLarge: boolean };

export type Reply =
  { readonly lines: string } | (Outcome & { readonly warnings: readonly string[] });

export interface Setup {
  readonly flow: SharedArrayBuffer;
  readonly maxBytes: number;
}
