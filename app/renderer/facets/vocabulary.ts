import type { Completion, Vocabulary, Word } from '../../shared/query/complete';
import type { NoteView } from '../store/view';
import { TagTally, topWords } from './tag-tally';

const SUGGESTIONS = 8;
/** How long a keystroke may spend on counts that are behind, in milliseconds. */
const WHILE_TYPING = 15;

/** The keys, values and names in all the notes that are not hidden, kept up in the background. */
export class NoteVocabulary implements Vocabulary {
  readonly tally: TagTally;
  /** Tags to offer even while no note has them. A null value offers only the key. */
  offered: readonly (readonly [key: string, value: string | null])[] = [];
  private isStale = true;
  private names: Map<string, number> | undefined;

  constructor(private readonly view: NoteView) {
    this.tally = new TagTally(view, (slot) => view.all[slot]?.status !== 'hidden');
    view.changed$.subscribe(() => {
      this.names = undefined;
      this.isStale = true;
    });
  }

  /** Brings the counts up to date. */
  prepare(atOnce = 0): void {
    if (!this.isStale) return;
    this.isStale = false;
    this.tally.queue.restart(this.view.all.length, atOnce);
  }

  keys(typed: string): Word[] {
    this.prepare(WHILE_TYPING);
    const counts = new Map(this.tally.keys$.value.map(({ key, count }) => [key, count]));
    return suggestions(
      this.offered.map(([key]) => key),
      counts,
      typed,
    );
  }

  values(key: string, typed: string): Word[] {
    this.prepare(WHILE_TYPING);
    const offered = this.offered.flatMap((tag) => (tag[0] === key ? (tag[1] ?? []) : []));
    return suggestions(offered, this.tally.get(key)?.values ?? new Map<string, number>(), typed);
  }

  users(typed: string): Word[] {
    this.names ??= this.countNames();
    return topWords(this.names, SUGGESTIONS, typed).map(({ text }) => ({ text }));
  }

  /** For a field that holds one key. */
  readonly suggestKey = (typed: string): Completion => whole(typed, this.keys(typed));

  suggestValue(key: string): (typed: string) => Completion {
    return (typed) => whole(typed, this.values(key.trim(), typed));
  }

  private countNames(): Map<string, number> {
    const names = new Map<string, number>();
    for (const note of this.view.all)
      for (const { origin, stamp } of note ? [...note.history, ...note.comments] : []) {
        const name = origin?.name ?? stamp.author;
        if (name) names.set(name, (names.get(name) ?? 0) + 1);
      }
    return names;
  }
}

/** What templates offer goes first. */
function suggestions(
  offered: readonly string[],
  counts: ReadonlyMap<string, number>,
  typed: string,
): Word[] {
  const first = topWords(
    new Map(offered.map((text) => [text, counts.get(text) ?? 0])),
    SUGGESTIONS,
    typed,
  );
  const used = topWords(counts, SUGGESTIONS, typed).filter(({ text }) => !offered.includes(text));
  return [...first, ...used]
    .slice(0, SUGGESTIONS)
    .map(({ text, count }) => ({ text, count: count || undefined }));
}

const whole = (typed: string, words: Word[]): Completion => ({
  span: { start: 0, end: typed.length },
  words: words.filter(({ text }) => text !== typed),
});
