import { Clock, noteTime, wholeSeconds, type Time } from './clock';
import { Refusal } from './http';

export type OsmStatus = 'open' | 'closed' | 'hidden';
export type OsmAction = 'opened' | 'commented' | 'closed' | 'reopened' | 'hidden';

/** Tests may change the flags at any time. */
export interface OsmUser {
  readonly id: number;
  readonly createdAt: number;
  name: string;
  /** May read, hide and reopen hidden notes. */
  moderator: boolean;
  /** Gets 403 for every write. */
  blocked: boolean;
  /** The account's entries are left out of every thread. */
  deleted: boolean;
}

export interface OsmEntry {
  action: OsmAction;
  text: string;
  /** Absent if anonymous. */
  user: OsmUser | undefined;
  at: number;
  hidden: boolean;
}

/** Times are milliseconds since 1970, in whole seconds. */
export interface OsmNote {
  readonly id: number;
  readonly lat: number;
  readonly lon: number;
  readonly createdAt: number;
  updatedAt: number;
  closedAt: number | undefined;
  status: OsmStatus;
  /** The whole thread, oldest first, hidden entries included. */
  readonly comments: OsmEntry[];
}

export interface NewEntry {
  /** Default: `commented`. */
  action?: OsmAction;
  text?: string;
  /** Default: anonymous. */
  user?: OsmUser;
  /** Default: the note's last update. */
  at?: Time;
  hidden?: boolean;
}

export interface NewNote {
  lat: number;
  lon: number;
  /** Default: one above the highest so far. */
  id?: number;
  /** The `opened` entry. Leave it out for a thread that is empty or starts with another action. */
  text?: string;
  /** Who opened it. Default: anonymous. */
  user?: OsmUser;
  /** Default: the time of the first of `comments`, or else now. */
  createdAt?: Time;
  /** Further entries, oldest first. They set the status and the update time. */
  comments?: NewEntry[];
}

const STATUS_AFTER: Partial<Record<OsmAction, OsmStatus>> = {
  closed: 'closed',
  reopened: 'open',
  hidden: 'hidden',
};

/** Seven decimals, halves away from zero. */
const stored = (degrees: number): number =>
  (Math.sign(degrees) * Math.round(Math.abs(degrees) * 1e7)) / 1e7 || 0;

/** The entries that the public sees. */
export const visibleThread = (note: OsmNote): OsmEntry[] =>
  note.comments.filter((entry) => !entry.hidden && !entry.user?.deleted);

function append(note: OsmNote, entry: NewEntry): void {
  const { action = 'commented', text = '', user, hidden = false } = entry;
  const at = wholeSeconds(entry.at ?? note.updatedAt);
  note.comments.push({ action, text, user, at, hidden });
  note.updatedAt = Math.max(note.updatedAt, at);
  note.status = STATUS_AFTER[action] ?? note.status;
  if (action === 'closed') note.closedAt = at;
  if (action === 'reopened') note.closedAt = undefined;
}

/** The site's users and notes, and the rules for changing a note. */
export class Database {
  readonly clock = new Clock();
  readonly users: OsmUser[] = [];
  readonly notes = new Map<number, OsmNote>();
  private highestId = 0;

  addUser(name: string, moderator: boolean): OsmUser {
    if (this.users.some((user) => user.name === name)) throw new Error(`${name} exists already`);
    const id = this.users.length + 1;
    const createdAt = this.clock.now();
    const user = { id, name, createdAt, moderator, blocked: false, deleted: false };
    this.users.push(user);
    return user;
  }

  addNote({ id = this.highestId + 1, text, user, comments = [], ...given }: NewNote): OsmNote {
    if (this.notes.has(id)) throw new Error(`Note ${id} exists already`);
    const createdAt = wholeSeconds(given.createdAt ?? comments[0]?.at ?? this.clock.now());
    const note: OsmNote = {
      id,
      lat: stored(given.lat),
      lon: stored(given.lon),
      createdAt,
      updatedAt: createdAt,
      closedAt: undefined,
      status: 'open',
      comments: [],
    };
    if (text !== undefined) append(note, { action: 'opened', text, user });
    for (const entry of comments) append(note, entry);
    this.highestId = Math.max(this.highestId, id);
    this.notes.set(id, note);
    return note;
  }

  find(id: number | undefined, seeHidden: boolean): OsmNote {
    const note = id === undefined ? undefined : this.notes.get(id);
    if (!note) throw new Refusal(404);
    if (note.status === 'hidden' && !seeHidden) {
      throw new Refusal(410, `The note with the id ${note.id} has already been deleted`);
    }
    return note;
  }

  /** Adds an entry now, if the note's status allows it. */
  act(id: number | undefined, action: OsmAction, user: OsmUser, text: string): OsmNote {
    const note = this.find(id, action === 'reopened' && user.moderator);
    if (action === 'reopened' && note.status === 'open') {
      throw new Refusal(409, `The note ${note.id} is already open`);
    }
    if ((action === 'commented' || action === 'closed') && note.closedAt !== undefined) {
      throw new Refusal(409, `The note ${note.id} was closed at ${noteTime(note.closedAt)}`);
    }
    append(note, { action, text, user, at: this.clock.now() });
    return note;
  }
}
