import type { Photo } from '../../shared/notes/photos';

/** Where a reader puts the pictures that it finds. */
export interface PhotoSink {
  /** Throws a `FormatError` for bytes that are no picture, or too many. */
  add(bytes: Uint8Array): Promise<Photo>;
  /** It keeps no picture, so none needs converting for it. */
  readonly onlyCounts?: boolean;
}

/** Where a writer gets the notes' pictures. */
export interface PhotoSource {
  /** Undefined if the picture is not here. */
  read(hash: string): Promise<Uint8Array | undefined>;
}
