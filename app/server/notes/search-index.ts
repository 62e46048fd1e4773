import type { Note, Trace } from '../../shared/notes/note';
import { tileOf } from '../../shared/notes/position';
import { deleteRows, insertRows, upsertRows } from '../database/bulk';
import { dialectOf, type Passage } from '../database/dialect';
import type { Queries, Tables } from '../database/tables';
import { everyNote } from './pages';
import { closingTime, creationTime, updateTime } from './times';

/** A passage's entry is its note's number times this, plus its place: the description, then comments. */
export const ENTRIES_PER_NOTE = 2 ** 24;

const SEARCH_TABLES = ['search_notes', 'search_tags', 'search_people'] as const;

/** What a value in `search_people` starts with: a user's name, or a name at a source. */
export const PERSON = { user: 'u', name: 'n' } as const;

const MOVING = ['tile', 'lat', 'lon', 'updated_at', 'closed_at'] as const;

const ifVisible = (note: Note | undefined): Note | undefined =>
  note?.status === 'hidden' ? undefined : note;

function peopleOf(note: Note | undefined): Set<string> {
  const people = new Set<string>();
  const add = ({ stamp, origin }: Trace): void => {
    if (!origin) people.add(PERSON.user + stamp.author);
    if (origin?.name !== undefined) people.add(PERSON.name + origin.name);
  };
  note?.history.forEach(add);
  for (const comment of note?.comments ?? []) if (!comment.withdrawn) add(comment);
  return people;
}

const textsOf = (note: Note | undefined): string[] =>
  note ? [note.description, ...note.comments.map((c) => (c.withdrawn ? '' : c.text))] : [];

class Difference<Row, Key = Partial<Row>> {
  readonly added: Row[] = [];
  readonly removed: Key[] = [];
}

/** Gathers what the search tables must gain and lose as notes change, and writes it in bulk. */
export class SearchIndexWriter {
  private readonly notes = new Difference<Tables['search_notes']>();
  private readonly tags = new Difference<Tables['search_tags']>();
  private readonly people = new Difference<Tables['search_people']>();
  private readonly passages = new Difference<Passage, Passage>();

  /** `head` is the note as it was last indexed. */
  add(number: number, head: Note | undefined, note: Note): void {
    const [before, after] = [ifVisible(head), ifVisible(note)];
    this.addState(number, before, after);
    this.addPeople(number, peopleOf(before), peopleOf(after));
    this.addTexts(number, textsOf(before), textsOf(after));
  }

  async write(db: Queries): Promise<void> {
    await deleteRows(db, 'search_notes', this.notes.removed);
    await upsertRows(db, 'search_notes', this.notes.added, ['note'], MOVING);
    await deleteRows(db, 'search_tags', this.tags.removed);
    await insertRows(db, 'search_tags', this.tags.added);
    await deleteRows(db, 'search_people', this.people.removed);
    await insertRows(db, 'search_people', this.people.added);
    const { words } = dialectOf(db);
    await words.remove(db, this.passages.removed);
    await words.add(db, this.passages.added);
  }

  private addState(note: number, before: Note | undefined, after: Note | undefined): void {
    if (before) {
      const updated_at = updateTime(before);
      for (const [key, value] of before.tags)
        this.tags.removed.push({ key, value, updated_at, note });
      if (!after) this.notes.removed.push({ note });
    }
    if (!after) return;
    const { lat, lon } = after;
    const tile = tileOf(after);
    const created_at = creationTime(after);
    const updated_at = updateTime(after);
    const closed_at = closingTime(after);
    this.notes.added.push({ note, tile, lat, lon, created_at, updated_at, closed_at });
    for (const [key, value] of after.tags)
      this.tags.added.push({ key, value, updated_at, note, closed_at });
  }

  private addPeople(note: number, before: Set<string>, after: Set<string>): void {
    for (const person of before) if (!after.has(person)) this.people.removed.push({ person, note });
    for (const person of after) if (!before.has(person)) this.people.added.push({ person, note });
  }

  private addTexts(note: number, before: string[], after: string[]): void {
    for (let place = 0; place < Math.max(before.length, after.length); place++) {
      const [old, text] = [before[place], after[place]];
      if (old === text) continue;
      const entry = note * ENTRIES_PER_NOTE + place;
      if (old) this.passages.removed.push({ entry, text: old });
      if (text) this.passages.added.push({ entry, text });
    }
  }
}

/** For when the notes' own tables were filled by other means than a change. */
export async function rebuildSearchIndex(db: Queries): Promise<void> {
  await dialectOf(db).empty(db, SEARCH_TABLES);
  await dialectOf(db).words.clear(db);
  for await (const notes of everyNote(db)) {
    const index = new SearchIndexWriter();
    for (const note of notes) index.add(note.number, undefined, note);
    await index.write(db);
  }
}
