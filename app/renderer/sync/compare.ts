import type { Edit } from '../../shared/changes/change';
import { replayEdit } from '../../shared/changes/replay';
import type { Note } from '../../shared/notes/note';
import type { Checkpoint } from '../../shared/sync/protocol';
import type { NoteView } from '../store/view';
import type { Progress } from './pusher';
import type { ServerClient } from './server-client';

/** A server whose history is not the one that was pulled, set against this desktop's notes. */
export interface Comparison {
  /** Its id. */
  readonly server: string | undefined;
  /** All that the server has, as it sent it. */
  readonly pages: readonly string[];
  /** The edits that would give it what it lacks. */
  readonly lacking: readonly Edit[];
  /** How many of those are whole notes. */
  readonly missingNotes: number;
}

/** Reads the whole server, storing nothing. `run` can be called again after a failure, and resumes. */
export class Comparer {
  private readonly pages: string[] = [];
  private readonly theirs = new Map<string, Note>();
  private checkpoint: Checkpoint | null = null;

  constructor(
    private readonly view: NoteView,
    private readonly server: ServerClient,
  ) {}

  async run(onProgress: (progress: Progress) => void): Promise<Comparison> {
    for (let remaining = 1; remaining > 0;) {
      const { page, json } = await this.server.pull({ checkpoint: this.checkpoint });
      this.pages.push(json);
      for (const note of page.notes) this.theirs.set(note.id, note);
      ({ checkpoint: this.checkpoint, remaining } = page);
      onProgress({ done: this.theirs.size, total: this.theirs.size + remaining });
    }
    const lacking = this.view.all.flatMap((_, slot) => {
      const note = this.view.pulledAt(slot);
      return (note && replayEdit(note, this.theirs.get(note.id))) ?? [];
    });
    const missingNotes = lacking.filter((edit) => !this.theirs.has(edit.note)).length;
    return { server: this.checkpoint?.server, pages: this.pages, lacking, missingNotes };
  }
}
