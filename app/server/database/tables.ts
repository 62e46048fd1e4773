import type { Kysely } from 'kysely';
import type { Role } from '../../shared/changes/change';
import type { Field, Value } from '../../shared/notes/fields';
import type { Status, StatusAction } from '../../shared/notes/note';

/** The last key handed out of each kind. Only the holder of the writer lock advances them. */
export interface Counters {
  last_seq: number;
  last_change: number;
  last_note: number;
  last_version: number;
}

export interface ServerRow extends Counters {
  id: string;
  /** Where desktops reach the server, as `cairn serve` last recorded it. */
  url: string | null;
}

export interface TraceColumns {
  change: number;
  /** JSON. */
  origin: string | null;
}

export interface Tables {
  schema_version: { version: number };
  server: ServerRow;
  users: {
    key: number;
    name: string;
    folded_name: string;
    role: Role;
    created_at: number;
    removed_at: number | null;
  };
  tokens: { hash: string; owner: number; created_at: number; label: string | null };
  changes: {
    key: number;
    id: string;
    author: number;
    client: string;
    label: string;
    made_at: number;
    received_at: number;
    mark: string;
  };
  notes: {
    number: number;
    id: string;
    source: string | null;
    version: number;
    seq: number;
    /** About how many bytes the note takes in a page, so that a page is cut before it is loaded. */
    size: number;
    redacted_at: number | null;
  };
  note_versions: TraceColumns & {
    note: number;
    version: number;
    sequence: number;
    status: Status;
    lat: number;
    lon: number;
    tile: number;
    /** JSON: the earlier values of the fields that this version set. */
    before: string | null;
    redacted: 0 | 1;
    description: string;
    /** JSON. */
    photos: string | null;
  };
  note_tags: { note: number; version: number; key: string; value: string };
  note_comments: TraceColumns & {
    note: number;
    place: number;
    version: number;
    action: StatusAction | null;
    withdrawn: 0 | 1;
    redacted: 0 | 1;
    /** JSON. */
    tags: string | null;
    text: string;
  };
  note_conflicts: TraceColumns & {
    note: number;
    place: number;
    version: number;
    settled_by: number | null;
    field: Field;
    base: Value;
    value: Value;
    /** JSON. */
    earlier: string | null;
  };
  templates: {
    id: string;
    version: number;
    author: number;
    updated_at: number;
    /** JSON, or null once it is deleted. */
    content: string | null;
  };
  /** Each photo that a version names. All but the hash is null until its file is whole. */
  photos: { hash: string; type: string | null; size: number | null; owner: number | null };
  /** `past` is a photo that only earlier versions have; `hidden`, any of a hidden note. */
  note_photos: {
    hash: string;
    note: number;
    standing: 'shown' | 'past' | 'hidden';
    /** Who made the link without the right to fetch the photo, until they send its file. */
    claimant: number | null;
  };
  photo_uploads: {
    hash: string;
    owner: number;
    size: number;
    received: number;
    touched_at: number;
  };
  photo_pieces: { hash: string; owner: number; start: number; bytes: Uint8Array };
  staged_parts: {
    owner: number;
    change_id: string;
    part: number;
    staged_at: number;
    edits: string;
  };
  // The search tables follow from the rest, and hold only notes that are not hidden.
  search_notes: {
    note: number;
    tile: number;
    lat: number;
    lon: number;
    created_at: number;
    updated_at: number;
    /** Null while the note is open. */
    closed_at: number | null;
  };
  search_tags: {
    key: string;
    value: string;
    updated_at: number;
    note: number;
    closed_at: number | null;
  };
  search_people: { person: string; note: number };
}

/** A connection with a transaction open on it. */
export type Queries = Kysely<Tables>;

export const toJson = (value: object | undefined): string | null =>
  value ? JSON.stringify(value) : null;
