import type { Edit } from '../../shared/changes/change';
import type { ChangeHeader } from '../../shared/changes/header';
import { invertEdit } from '../../shared/changes/invert';
import { readPart, toParts } from '../../shared/changes/parts';
import type { Forecasts } from './forecasts';
import type { Outbox } from './outbox';
import { undoStackOf } from './undo-stack';
import type { NoteView } from './view';

interface Inverse {
  readonly of: string;
  readonly edits: Edit[];
  readonly parts: string[];
  readonly ahead?: Forecasts;
}

/** In notes. Fewer take no time anyway, and more would take too much memory, unless they are a small share. */
const PREPARED = { least: 1000, most: 20_000, share: 0.2 };

/** Works out the edits that take a change back. Callers make one call at a time. */
export class Inverses {
  private prepared: Inverse | null = null;

  constructor(
    private readonly outbox: Outbox,
    private readonly view: NoteView,
    private readonly newForecasts: () => Forecasts,
  ) {}

  /** Gets the next undo ready, if it is a large one. */
  async prepare(): Promise<void> {
    const target = undoStackOf(this.outbox.ours).undo;
    if (this.prepared && this.prepared.of === target?.id) return;
    this.prepared = null;
    const most = Math.max(PREPARED.most, this.view.all.length * PREPARED.share);
    if (target && target.notes >= PREPARED.least && target.notes <= most)
      this.prepared = await this.invert(target, this.newForecasts());
  }

  /** Null if the change has been discarded meanwhile. */
  async take(target: ChangeHeader): Promise<Inverse | null> {
    const { prepared } = this;
    this.prepared = null;
    if (prepared?.of !== target.id) return this.invert(target);
    await this.outbox.settled();
    return this.outbox.headers.some(({ id }) => id === target.id) ? prepared : null;
  }

  /** A part at a time, so that the window is never held for long. */
  private async invert(target: ChangeHeader, ahead?: Forecasts): Promise<Inverse | null> {
    const inverse: Inverse = { of: target.id, edits: [], parts: [], ahead };
    for (let index = 0; index < target.parts; index++) {
      const part = await this.outbox.readPartIfKept(target, index);
      if (part === undefined) return null;
      const edits = readPart(part).map((edit) => invertEdit(edit, target.id));
      inverse.edits.push(...edits);
      inverse.parts.push(...toParts(edits));
      for (const edit of edits) ahead?.add(this.view.get(edit.note), edit);
    }
    return inverse;
  }
}
