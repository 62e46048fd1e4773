import { Random } from './random';

/** How often each kind of step comes up. */
const WEIGHTS = {
  create: 4,
  edit: 20,
  'edit in a burst': 3,
  comment: 4,
  'set status': 6,
  'bulk edit': 5,
  import: 3,
  undo: 6,
  redo: 2,
  'undo and redo': 2,
  settle: 5,
  retry: 3,
  discard: 2,
  compact: 2,
  'save again': 1,
  'answer divergence': 4,
  disconnect: 4,
  reconnect: 4,
  mishap: 10,
  kill: 4,
  'lose database': 1,
  'fail writes': 3,
  'set clock': 1,
  'change role': 2,
  'restart server': 1,
  'back up server': 2,
  'restore server': 3,
} as const;

export type Kind = keyof typeof WEIGHTS;

export interface Step {
  readonly kind: Kind;
  readonly client: number;
  /** Picks the note, the conflict or the route. */
  readonly target: number;
  /** Picks the field, the status or the fault. */
  readonly choice: number;
  /** Milliseconds that pass before the next step. */
  readonly pause: number;
}

export interface Plan {
  readonly seed: number;
  readonly clients: number;
  readonly steps: readonly Step[];
}

const PAUSES = [0, 0, 2, 5, 10, 20, 40, 80, 200];

export function planOf(seed: number): Plan {
  const random = new Random(seed);
  const clients = 3 + random.below(3);
  // Each run leaves some kinds out, so that the others meet more often. Most have no restore,
  // because the checks are stricter without one.
  const leavesOut = (kind: Kind): boolean =>
    kind !== 'edit' && random.next() < (kind === 'restore server' ? 0.65 : 0.25);
  const kinds = (Object.keys(WEIGHTS) as Kind[]).flatMap((kind) =>
    leavesOut(kind) ? [] : Array<Kind>(WEIGHTS[kind]).fill(kind),
  );
  let client = 0;
  // Half the edits aim at one note and field, where they clash.
  const favourite = { target: random.below(720), choice: random.below(720) };
  const stepOf = (kind: Kind, pause = PAUSES[random.below(PAUSES.length)] ?? 0): Step => {
    if (random.next() < 0.5) client = random.below(clients);
    const aim = { target: random.below(720), choice: random.below(720) };
    const isAimed = kind.includes('edit') && random.next() < 0.5;
    return { kind, client, ...(isAimed ? favourite : aim), pause };
  };
  const steps = [stepOf('create', 0), stepOf('back up server', 0), stepOf('create', 200)];
  for (let left = 15 + random.below(30); left > 0; left--)
    steps.push(stepOf(kinds[random.below(kinds.length)] ?? 'edit'));
  return { seed, clients, steps };
}
