import type { Edit } from '../../app/shared/changes/change';
import {
  addComment,
  createNote,
  setFields,
  setStatus,
  settleConflicts,
} from '../../app/shared/changes/edits';
import { recordToEdit } from '../../app/shared/exchange/record';
import { narrowImport } from '../../app/shared/exchange/reimport';
import { readField, type Field } from '../../app/shared/notes/fields';
import { isOpenConflict, STATUSES, type Note } from '../../app/shared/notes/note';
import type { App, Client } from './client';
import type { Ledger } from './ledger';
import { nth } from './random';

const SHARED_FIELDS = ['description', 'position', 'tag:name', 'tag:__proto__'] as const;

/** What a person does in one step. Each value that they type is unique, so that its loss shows. */
export class Person {
  private readonly fresh: string[] = [];

  constructor(
    private readonly client: Client,
    private readonly app: App,
    private readonly ledger: Ledger,
    private readonly nextNumber: () => number,
  ) {}

  private get notes(): Note[] {
    return this.app.store.view.all.filter((note) => note !== undefined);
  }

  private get editable(): Note[] {
    return this.notes.filter((note) => note.status !== 'hidden');
  }

  create(): void {
    const position = { lat: this.nextNumber(), lon: 1 };
    this.commit('Add', [createNote(this.client.random.uuid(), position, this.type())]);
  }

  edit(target: number, choice: number): void {
    const note = nth(this.editable.slice(0, 4), target);
    const fields = new Set([this.fieldFor(choice)]);
    if (choice % 7 === 0) fields.add(this.fieldFor(choice + 1));
    if (note) this.commit('Edit', [this.assign(note, [...fields])]);
  }

  bulkEdit(choice: number): void {
    const edits = this.editable.map((note, index) =>
      // Now and then one edit is a hiding, which may get the whole change refused.
      choice % 4 === 0 && index === 1
        ? setStatus(note, 'hidden')
        : this.assign(note, [this.fieldFor(choice)]),
    );
    this.commit('Bulk edit', edits);
  }

  comment(target: number): void {
    const note = nth(this.editable, target);
    if (note) this.commit('Comment', [addComment(note, this.type())]);
  }

  setStatus(target: number, choice: number): void {
    const note = nth(this.notes, target);
    const status = nth(STATUSES, choice) ?? 'open';
    if (note) this.commit('Set status', [setStatus(note, status, choice % 2 ? this.type() : '')]);
  }

  settle(target: number, choice: number): void {
    const open = this.notes.flatMap((note) =>
      note.conflicts.filter(isOpenConflict).map((conflict) => ({ note, conflict })),
    );
    const found = nth(open, target);
    if (!found) return;
    const { note, conflict } = found;
    const values = [readField(note, conflict.field), conflict.value];
    if (conflict.field !== 'status') values.push(this.type(conflict.field));
    this.commit('Settle', [settleConflicts(note, [[conflict, nth(values, choice) ?? null]])]);
  }

  /** There is one file of two notes, in two editions. */
  import(choice: number): void {
    const edits = [1, 2].map((number) => {
      const description = `Edition ${choice % 3 === 0 ? 2 : 1} of ${number}`;
      const text = `Remark on ${number}`;
      this.fresh.push(description, text);
      const edit = recordToEdit({
        id: `00000000-0000-4000-8000-00000000000${number}`,
        source: `osm:${number}`,
        status: number === 1 ? 'open' : 'closed',
        description,
        lat: -number,
        lon: 0,
        tags: [],
        opened: { name: 'mapper', at: 1000 },
        events: [{ action: 'commented', text, name: 'mapper', at: 2000 }],
      });
      const known = this.app.store.view.get(edit.note);
      return known ? narrowImport(edit, known, this.client.actor) : edit;
    });
    this.commit('Import', edits);
  }

  private fieldFor(choice: number): Field {
    return nth<Field>([...SHARED_FIELDS, `tag:${this.client.actor.name}`], choice) ?? 'description';
  }

  private assign(note: Note, fields: readonly Field[]): Edit | null {
    const removes = (field: Field): boolean =>
      field.startsWith('tag:') && readField(note, field) !== null && this.nextNumber() % 4 === 0;
    return setFields(
      note,
      fields.map((field) => [field, removes(field) ? null : this.type(field)]),
    );
  }

  private type(field?: Field): string {
    const number = this.nextNumber();
    const value = field === 'position' ? `${number},0` : `${this.client.actor.name} ${number}`;
    this.fresh.push(value);
    return value;
  }

  private commit(label: string, candidates: readonly (Edit | null)[]): void {
    const edits = candidates.filter((edit) => edit !== null);
    if (edits.length === 0) return;
    const { store } = this.app;
    const parts: string[] = [];
    const size = 1 + this.client.random.below(3);
    for (let start = 0; start < edits.length; start += size)
      parts.push(JSON.stringify(edits.slice(start, start + size)));
    const saving = store.commit(label, edits, parts);

    const id = store.outbox.headers.at(-1)?.id ?? '';
    const typed = edits.flatMap((edit) =>
      this.fresh
        .filter((value) => JSON.stringify(edit).includes(`"${value}"`))
        .map((value) => [edit.note, value] as const),
    );
    const author = this.client.actor.name;
    this.ledger.changes.set(id, { id, author, edits, typed, isImport: label === 'Import' });
    this.ledger.count('change');
    this.fresh.length = 0;
    void saving.then((saved) => {
      if (saved && this.client.app === this.app) this.ledger.mark(id, 'saved');
    });
  }
}
