import { fullHistory } from '../../shared/notes/history';
import type { Note } from '../../shared/notes/note';
import { tileOf } from '../../shared/notes/position';
import { insertRows, upsertRows } from '../database/bulk';
import { toJson, type Counters, type Queries, type Tables } from '../database/tables';
import { PhotoLinkWriter } from '../photos/links';
import type { User } from '../users/users';
import type { StoredNote } from './load';
import { saveRedaction } from './redaction';
import { SearchIndexWriter } from './search-index';
import { estimateSize } from './size';

const PLACE = ['note', 'place'] as const;
const COMMENT_CHANGES = ['withdrawn', 'redacted', 'tags', 'text'] as const;

/** Gathers the rows by which one change makes notes differ, and writes them in bulk. */
export class NoteWriter {
  private readonly notes: Tables['notes'][] = [];
  private readonly versions: Tables['note_versions'][] = [];
  private readonly tags: Tables['note_tags'][] = [];
  private readonly comments: Tables['note_comments'][] = [];
  private readonly conflicts: Tables['note_conflicts'][] = [];
  private readonly redacted: [StoredNote, Note][] = [];
  private readonly index = new SearchIndexWriter();
  private readonly photos = new PhotoLinkWriter();

  constructor(
    private readonly change: number,
    private readonly counters: Counters,
    private readonly author: User,
  ) {}

  /** `note` is what `applyEdit` made of `head`, so what it left alone is the same object. */
  add(head: StoredNote | undefined, note: Note): void {
    if (note === head) return;
    const number = head?.number ?? ++this.counters.last_note;
    this.notes.push({
      number,
      id: note.id,
      source: note.source ?? null,
      version: note.version,
      seq: ++this.counters.last_seq,
      size: estimateSize(note),
      redacted_at: note.redactedAt ?? null,
    });
    this.addVersions(number, head, note);
    this.addComments(number, head, note);
    this.addConflicts(number, head, note);
    if (head && note.redactedAt !== undefined) this.redacted.push([head, note]);
    this.index.add(number, head, note);
    this.photos.add(number, head, note);
  }

  /** A row that exists already keeps its first change, and takes only what a later one may alter. */
  async write(db: Queries): Promise<void> {
    await upsertRows(
      db,
      'notes',
      this.notes,
      ['number'],
      ['version', 'seq', 'size', 'redacted_at'],
    );
    await insertRows(db, 'note_versions', this.versions);
    await insertRows(db, 'note_tags', this.tags);
    await upsertRows(db, 'note_comments', this.comments, PLACE, COMMENT_CHANGES);
    await upsertRows(db, 'note_conflicts', this.conflicts, PLACE, ['settled_by']);
    for (const [head, note] of this.redacted) await saveRedaction(db, head, note);
    await this.index.write(db);
    await this.photos.write(db, this.author);
  }

  private addVersions(number: number, head: Note | undefined, note: Note): void {
    const added = fullHistory(note, head?.version);
    for (const { number: version, state, origin, before, redacted } of added) {
      this.versions.push({
        note: number,
        version,
        sequence: ++this.counters.last_version,
        change: this.change,
        status: state.status,
        lat: state.lat,
        lon: state.lon,
        tile: tileOf(state),
        origin: toJson(origin),
        before: toJson(before),
        redacted: redacted ? 1 : 0,
        description: state.description,
        photos: toJson(state.photos),
      });
      for (const [key, value] of state.tags) this.tags.push({ note: number, version, key, value });
    }
  }

  private addComments(number: number, head: Note | undefined, note: Note): void {
    for (const [place, comment] of note.comments.entries()) {
      if (comment === head?.comments[place]) continue;
      this.comments.push({
        note: number,
        place,
        version: comment.version,
        change: this.change,
        action: comment.action ?? null,
        withdrawn: comment.withdrawn ? 1 : 0,
        redacted: comment.redacted ? 1 : 0,
        origin: toJson(comment.origin),
        tags: toJson(comment.tags),
        text: comment.text,
      });
    }
  }

  private addConflicts(number: number, head: Note | undefined, note: Note): void {
    for (const [place, conflict] of note.conflicts.entries()) {
      const earlier = head?.conflicts[place];
      if (earlier && earlier.settledBy === conflict.settledBy) continue;
      this.conflicts.push({
        note: number,
        place,
        version: conflict.version,
        change: this.change,
        settled_by: conflict.settledBy ? this.change : null,
        origin: toJson(conflict.origin),
        field: conflict.field,
        base: conflict.base,
        value: conflict.value,
        earlier: toJson(conflict.earlier),
      });
    }
  }
}
