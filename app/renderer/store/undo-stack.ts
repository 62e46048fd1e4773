import { isUndoable, type ChangeHeader } from '../../shared/changes/header';

export interface UndoStack {
  /** The change that Undo would take back. */
  readonly undo?: ChangeHeader;
  /** The undo that Redo would take back. */
  readonly redo?: ChangeHeader;
}

/** Follows from the stored changes alone, so it survives a restart and cannot disagree with them. */
export function undoStackOf(headers: readonly ChangeHeader[]): UndoStack {
  const done: ChangeHeader[] = [];
  let undone: ChangeHeader[] = [];
  const popIfReverted = (stack: ChangeHeader[], by: ChangeHeader): void => {
    const index = stack.findLastIndex((header) => header.id === by.reverts);
    if (index >= 0) stack.splice(index, 1);
  };
  for (const header of headers) {
    if (header.state === 'held' || !isUndoable(header)) continue;
    if (header.kind === 'undo') {
      popIfReverted(done, header);
      undone.push(header);
      continue;
    }
    if (header.kind === 'redo') popIfReverted(undone, header);
    else undone = [];
    done.push(header);
  }
  return { undo: done.at(-1), redo: undone.at(-1) };
}
