import type { ExportedRow } from '../../shared/exchange/record';
import type { Photos } from '../../shared/notes/photos';
import type { Tag } from '../../shared/notes/tags';
import { FormatError } from '../error';

/** An event as a file spells it, unchecked. */
export interface DraftEvent {
  readonly action?: string;
  readonly text: string;
  readonly name?: string;
  readonly uid?: string;
  readonly at?: string;
  readonly tags?: readonly Tag[];
  readonly key?: string;
}

/** What may name a picture: as one that is shown, as a link, or only as the value of a field. */
export interface Link {
  readonly address: string;
  readonly kind: 'picture' | 'link' | 'value';
}

export interface Linked {
  /** The path in its archive of the file that has the links. */
  readonly document: string;
  readonly links: readonly Link[];
}

/** A note as a file spells it, unchecked. Readers make these and leave every rule to the intake. */
export interface Draft {
  /** Such as "line 12". */
  readonly where: string;
  /** Only from Cairn's own exports. */
  readonly id?: string;
  /** An identity that holds beyond the file. Without it or `id`, the content is the identity. */
  readonly source?: string;
  /**
   * What stands for the content in that identity: the same, before any field was taken apart or
   * given a role. So a note keeps its id when a reader learns to make more of a file.
   */
  readonly knownBy?: Pick<Draft, 'tags' | 'events' | 'createdAt'>;
  /** In degrees. */
  readonly lat: number;
  readonly lon: number;
  readonly status?: string;
  readonly createdAt?: string;
  readonly closedAt?: string;
  readonly tags: readonly Tag[];
  /** Like `linked`, no part of the note's identity. */
  readonly photos?: Photos;
  readonly linked?: Linked;
  /** The file's own numbering, kept as the tag `id` but no part of the note's identity. */
  readonly localId?: string;
  /** Only from Cairn's own spreadsheets. */
  readonly row?: ExportedRow;
  /** Set for a note that JOSM has yet to upload, whose texts are as they will be in public. */
  readonly isUnsent?: boolean;
  /** The first that is `opened` gives the description. */
  readonly events: readonly DraftEvent[];
}

/** What a feature says apart from its place in the file and on the globe. */
export type Content = Omit<Draft, 'where' | 'lat' | 'lon'>;

/** Says what was changed, as a sentence. */
export type Repair = (reason: string) => void;

export const quote = (text: string): string =>
  `“${(text.length > 40 ? `${text.slice(0, 40)}…` : text).replace(/[\p{Cc}\p{Cs}]/gu, ' ')}”`;

/** Stricter than `Number`, which reads a blank as 0, but takes a decimal comma. */
export const parseDecimal = (text = ''): number =>
  /^\s*[+-]?(\d+([.,]\d*)?|\.\d+)(e[+-]?\d+)?\s*$/i.test(text)
    ? Number(text.includes(',') ? text.replace(',', '.') : text)
    : NaN;

/** The version of what Cairn adds to the files that it exports. */
export const EXPORT_VERSION = 1;

export function checkExportVersion(version: string | undefined): void {
  if (version !== undefined && !(Number(version) <= EXPORT_VERSION))
    throw new FormatError(
      `The file was exported by a newer Cairn (format ${quote(version)}). Update Cairn to read it.`,
    );
}
