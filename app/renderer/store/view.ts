import { Subject } from 'rxjs';
import type { Edit } from '../../shared/changes/change';
import type { ChangeHeader } from '../../shared/changes/header';
import type { MergeContext } from '../../shared/changes/merge';
import type { Actor } from '../../shared/changes/permissions';
import type { Note } from '../../shared/notes/note';
import { forecast, type Forecasts } from './forecasts';

interface PendingChange {
  readonly header: ChangeHeader;
  readonly slots: number[];
  context: MergeContext;
}

/** A note with unconfirmed edits: what was pulled, and my edits on top, in order. */
interface Overlay {
  pulled: Note | undefined;
  edits: { readonly change: PendingChange; readonly edit: Edit }[];
}

/**
 * What the user sees: pulled notes with my unconfirmed changes applied. Each note keeps one slot
 * while the app runs, so indexes elsewhere can be plain arrays. Changes show after `publish`.
 */
export class NoteView {
  /** The slots that were given a new note, or lost theirs. */
  readonly changed$ = new Subject<readonly number[]>();
  private readonly notes: (Note | undefined)[] = [];
  private readonly slots = new Map<string, number>();
  private readonly overlays: (Overlay | undefined)[] = [];
  private readonly pending = new Map<string, PendingChange>();
  private readonly stale = new Set<number>();
  private latestOrder = -Infinity;
  private touched: number[] = [];

  constructor(
    private actor: Actor,
    private lineage: string,
  ) {}

  /** By slot. A slot is empty when the change that made its note was discarded or refused. */
  get all(): readonly (Note | undefined)[] {
    return this.notes;
  }

  slotOf(id: string): number | undefined {
    return this.slots.get(id);
  }

  get(id: string): Note | undefined {
    return this.notes[this.slots.get(id) ?? -1];
  }

  isUnsynced(slot: number): boolean {
    return this.overlays[slot] !== undefined;
  }

  pulledAt(slot: number): Note | undefined {
    const overlay = this.overlays[slot];
    return overlay ? overlay.pulled : this.notes[slot];
  }

  /** Takes a pulled note and returns its slot, or undefined if one as new is here already. */
  receive(note: Note): number | undefined {
    const slot = this.claimSlot(note.id);
    if ((this.pulledAt(slot)?.seq ?? -1) >= note.seq) return undefined;
    this.setPulled(slot, note);
    return slot;
  }

  /** Forgets all that was pulled, for a server whose history is another. */
  startLineage(lineage: string): void {
    this.lineage = lineage;
    for (const slot of this.notes.keys()) this.setPulled(slot, undefined);
    this.restamp();
  }

  setActor(actor: Actor): void {
    if (actor.name === this.actor.name && actor.role === this.actor.role) return;
    this.actor = actor;
    this.restamp();
  }

  add(header: ChangeHeader, edits: readonly Edit[], ahead?: Forecasts): void {
    const change: PendingChange = { header, slots: [], context: this.contextOf(header) };
    const isLatest = header.order > this.latestOrder;
    this.latestOrder = Math.max(this.latestOrder, header.order);
    this.pending.set(header.id, change);
    const known = ahead?.adopt(change.context) ? ahead : undefined;
    for (const edit of edits) {
      const slot = this.claimSlot(edit.note);
      const made = known?.at(change.slots.length, this.notes[slot]);
      change.slots.push(slot);
      const entry = { change, edit };
      const overlay = this.overlays[slot];
      if (overlay) overlay.edits.push(entry);
      else this.overlays[slot] = { pulled: this.notes[slot], edits: [entry] };
      if (isLatest) this.show(slot, made ?? forecast(this.notes[slot], edit, change.context));
      else {
        overlay?.edits.sort((a, b) => a.change.header.order - b.change.header.order);
        this.stale.add(slot);
      }
    }
  }

  remove(changeId: string): void {
    const change = this.pending.get(changeId);
    this.pending.delete(changeId);
    for (const slot of change?.slots ?? []) {
      const overlay = this.overlays[slot];
      if (overlay) overlay.edits = overlay.edits.filter((entry) => entry.change !== change);
      this.stale.add(slot);
    }
  }

  publish(): void {
    for (const slot of this.stale) {
      const overlay = this.overlays[slot];
      if (!overlay) continue;
      let note = overlay.pulled;
      for (const { change, edit } of overlay.edits) note = forecast(note, edit, change.context);
      if (overlay.edits.length === 0) this.overlays[slot] = undefined;
      this.show(slot, note);
    }
    this.stale.clear();
    const { touched } = this;
    this.touched = [];
    if (touched.length > 0) this.changed$.next(touched);
  }

  contextOf({
    id,
    client,
    madeAt,
    lineage,
  }: Pick<ChangeHeader, 'id' | 'client' | 'madeAt' | 'lineage'>): MergeContext {
    const stamp = { change: id, author: this.actor.name, client, madeAt, receivedAt: null };
    // Edits stay in view until the server itself refuses them, whatever it last said of the role.
    const role = this.actor.role === 'viewer' ? 'editor' : this.actor.role;
    return { stamp, role, byValue: lineage !== this.lineage };
  }

  private claimSlot(id: string): number {
    const slot = this.slots.get(id);
    if (slot !== undefined) return slot;
    this.slots.set(id, this.notes.length);
    this.overlays.push(undefined);
    return this.notes.push(undefined) - 1;
  }

  private setPulled(slot: number, note: Note | undefined): void {
    const overlay = this.overlays[slot];
    if (!overlay) {
      this.show(slot, note);
      return;
    }
    overlay.pulled = note;
    this.stale.add(slot);
  }

  private show(slot: number, note: Note | undefined): void {
    this.notes[slot] = note;
    this.touched.push(slot);
  }

  private restamp(): void {
    for (const change of this.pending.values()) change.context = this.contextOf(change.header);
    for (const { slots } of this.pending.values()) for (const slot of slots) this.stale.add(slot);
  }
}
