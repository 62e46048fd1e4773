import type { FullVersion } from '../../../shared/notes/history';
import { firstVersion, keyOf, type Note, type Trace } from '../../../shared/notes/note';
import { NO_TAGS, type Tags } from '../../../shared/notes/tags';
import { threadOf } from '../../../shared/notes/thread';
import { ANONYMOUS } from '../../database/anonymous';
import type { Queries } from '../../database/tables';
import { userKeys } from '../../notes/find';
import type { StoredNote } from '../../notes/load';
import { closingTime, creationTime, eventTime } from '../../notes/times';
import type { Links } from './links';
import type { Members } from './markup';
import type { Action, Author } from './shapes';

export interface EntryView {
  readonly key: string;
  readonly at: number;
  readonly author: Author;
  readonly action: Action;
  readonly text: string;
  readonly tags: Tags;
  /** Absent for the description, and for a change of status without a word. */
  readonly commentId?: string;
}

export interface NoteView {
  readonly note: StoredNote;
  /** The members from `url` to `status`, which all formats have in this order. */
  readonly head: Members;
  readonly createdAt: number;
  readonly closedAt?: string;
  readonly thread: readonly EntryView[];
}

export interface VersionView {
  readonly id: number;
  readonly url: string;
  readonly version: FullVersion;
  readonly author: Author;
}

export const isoSeconds = (time: number): string => `${new Date(time).toISOString().slice(0, 19)}Z`;

const osmDate = (time: number): string => isoSeconds(time).replace('T', ' ').replace('Z', ' UTC');

export const closingDate = (note: Note): string => osmDate(closingTime(note) ?? 0);

/** Shows notes as OpenStreetMap's clients expect them, whatever the format. */
export class Viewer {
  private constructor(
    private readonly keys: ReadonlyMap<string, number>,
    private readonly links: Links,
  ) {}

  /** Takes one query, however many notes there are. */
  static async of(db: Queries, notes: readonly Note[], links: Links): Promise<Viewer> {
    const traces = notes.flatMap((note): Trace[] => [...note.history, ...note.comments]);
    const names = traces.map(({ stamp }) => stamp.author);
    return new Viewer(await userKeys(db, names), links);
  }

  note(note: StoredNote): NoteView {
    const url = (action?: string): string => this.links.note(note.number, action);
    const createdAt = creationTime(note);
    const actions =
      note.status === 'open'
        ? { comment_url: url('comment'), close_url: url('close') }
        : { reopen_url: url('reopen') };
    // Edits are left out: old clients fail on an action that they do not know.
    const thread = [
      { ...this.entry(firstVersion(note), 'opened'), text: note.description, tags: NO_TAGS },
      ...threadOf(note).map(({ trace, action, comment }) => ({
        ...this.entry(trace, action),
        text: comment?.text ?? '',
        tags: comment?.tags ?? NO_TAGS,
        commentId: comment && keyOf(comment),
      })),
    ];
    return {
      note,
      head: { url: url(), ...actions, date_created: osmDate(createdAt), status: note.status },
      createdAt,
      closedAt: note.status === 'closed' ? closingDate(note) : undefined,
      thread,
    };
  }

  version({ number: id }: StoredNote, version: FullVersion): VersionView {
    return { id, url: this.links.note(id, version.number), version, author: this.author(version) };
  }

  private entry(trace: Trace, action: Action): Omit<EntryView, 'text' | 'tags'> {
    return { key: keyOf(trace), at: eventTime(trace), author: this.author(trace), action };
  }

  /** A `uid` is always a user of this server, who proved it with a token. Anyone can write a file. */
  private author(trace: Trace): Author {
    const { origin, stamp } = trace;
    const { author: user, client } = stamp;
    const date = osmDate(eventTime(trace));
    if (origin)
      return { date, user: origin.name, client, imported_by: user, source_uid: origin.uid };
    if (user === ANONYMOUS.name) return { date, client };
    return { date, uid: this.keys.get(user), user, user_url: this.links.userPage(user), client };
  }
}
