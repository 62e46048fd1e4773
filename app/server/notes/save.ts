import { fullHistory } from '../../shared/notes/history';
import type { Note } from '../../shared/notes/note';
import { tileOf } from '../../shared/notes/position';
import { inBulk } from '../database/bulk';
import type { Counters, Queries, Tables } from '../database/tables';
import type { StoredNote } from './load';
import { estimateSize } from './size';

const toJson = (value: object | undefined): string | null => (value ? JSON.stringify(value) : null);

/** Gathers the rows by which one change makes notes differ, and writes them in bulk. */
export class NoteWriter {
  private readonly notes: Tables['notes'][] = [];
  private readonly versions: Tables['note_versions'][] = [];
  private readonly tags: Tables['note_tags'][] = [];
  private readonly comments: Tables['note_comments'][] = [];
  private readonly conflicts: Tables['note_conflicts'][] = [];

  constructor(
    private readonly change: number,
    private readonly counters: Counters,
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
    });
    this.addVersions(number, head, note);
    this.addComments(number, head, note);
    this.addConflicts(number, head, note);
  }

  /** A row that exists already keeps its first change, and takes only what a later one may alter. */
  async write(db: Queries): Promise<void> {
    await inBulk(db, this.notes, (rows) =>
      db
        .insertInto('notes')
        .values(rows)
        .onConflict((clash) =>
          clash.column('number').doUpdateSet((row) => ({
            version: row.ref('excluded.version'),
            seq: row.ref('excluded.seq'),
            size: row.ref('excluded.size'),
          })),
        ),
    );
    await inBulk(db, this.versions, (rows) => db.insertInto('note_versions').values(rows));
    await inBulk(db, this.tags, (rows) => db.insertInto('note_tags').values(rows));
    await inBulk(db, this.comments, (rows) =>
      db
        .insertInto('note_comments')
        .values(rows)
        .onConflict((clash) =>
          clash
            .columns(['note', 'place'])
            .doUpdateSet((row) => ({ withdrawn: row.ref('excluded.withdrawn') })),
        ),
    );
    await inBulk(db, this.conflicts, (rows) =>
      db
        .insertInto('note_conflicts')
        .values(rows)
        .onConflict((clash) =>
          clash
            .columns(['note', 'place'])
            .doUpdateSet((row) => ({ settled_by: row.ref('excluded.settled_by') })),
        ),
    );
  }

  private addVersions(number: number, head: Note | undefined, note: Note): void {
    for (const { number: version, state, origin, before } of fullHistory(note, head?.version)) {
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
        description: state.description,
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
        origin: toJson(comment.origin),
        tags: toJson(comment.tags),
        text: comment.text,
      });
    }
  }

  private addConflicts(number: number, head: Note | undefined, note: Note): void {
    for (const [place, conflict] of note.conflicts.entries()) {
      if (conflict === head?.conflicts[place]) continue;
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
