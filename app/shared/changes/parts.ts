import type { Edit } from './change';

/** A change is stored and sent as parts, each the JSON of some of its edits. */
export const MAX_PART_EDITS = 2000;
const TARGET_PART_LENGTH = 1_000_000;

export const isFullPart = (edits: number, length: number): boolean =>
  edits === MAX_PART_EDITS || length >= TARGET_PART_LENGTH;

/** Gathers edits into parts as they come. */
export class PartWriter {
  private edits: string[] = [];
  private length = 0;

  /** Returns a part when this edit fills one. */
  add(edit: Edit): string | undefined {
    const json = JSON.stringify(edit);
    this.edits.push(json);
    this.length += json.length;
    return isFullPart(this.edits.length, this.length) ? this.flush() : undefined;
  }

  flush(): string | undefined {
    if (this.edits.length === 0) return undefined;
    const part = `[${this.edits.join(',')}]`;
    this.edits = [];
    this.length = 0;
    return part;
  }
}

export function toParts(edits: readonly Edit[]): string[] {
  const writer = new PartWriter();
  return [...edits.map((edit) => writer.add(edit)), writer.flush()].filter(
    (part) => part !== undefined,
  );
}

/** For parts that this program wrote; those from elsewhere go through `parseEdits`. */
export const readPart = (part: string): Edit[] => JSON.parse(part) as Edit[];
