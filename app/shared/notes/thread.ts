import { echoesIn } from '../osm/marks';
import { fullHistory } from './history';
import {
  actionFor,
  keyOf,
  type Comment,
  type Note,
  type Status,
  type StatusAction,
  type Trace,
} from './note';

export interface ThreadEntry {
  readonly action: StatusAction | 'commented';
  readonly trace: Trace;
  /** Absent when the status changed without a word. */
  readonly comment?: Comment;
}

/** Comments and changes of status in the order they took effect, without the opening. */
export function threadOf(note: Note): ThreadEntry[] {
  const comments = new Map(
    note.comments.filter((comment) => !comment.withdrawn).map((c) => [keyOf(c), c]),
  );
  const placed: [place: number, entry: ThreadEntry][] = [];
  for (const version of fullHistory(note, 1)) {
    const status = version.edits.find(([field]) => field === 'status')?.[2];
    if (!status) continue;
    const comment = comments.get(keyOf(version));
    comments.delete(keyOf(version));
    placed.push([version.number, { action: actionFor(status as Status), trace: version, comment }]);
  }
  // What is left includes words that came with a close which someone else had made first.
  for (const comment of comments.values())
    placed.push([comment.version + 0.5, { action: 'commented', trace: comment, comment }]);
  // A teammate may download what we published before hearing that it is ours.
  const echoes = echoesIn(note);
  return placed
    .sort((a, b) => a[0] - b[0])
    .map(([, entry]) => entry)
    .filter(({ trace }) => !echoes.has(keyOf(trace)));
}
