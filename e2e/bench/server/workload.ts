import { deriveId } from '../../../app/formats/records/ids';
import type { NoteQuery } from '../../../app/server/notes/find';
import type { Edit } from '../../../app/shared/changes/change';
import { recordToEdit } from '../../../app/shared/exchange/record';
import { fromDegrees } from '../../../app/shared/notes/position';
import { toTags } from '../../../app/shared/notes/tags';
import { Random } from '../../simulation/random';

const DAY = 86_400_000;
const FIRST_TIME = Date.UTC(2020, 0, 1);
const [TOWNS, WORDS, KINDS, PEOPLE] = [500, 20_000, 2000, 1000];

/** Low numbers come far more often, as common words and large towns do. */
const skewed = (random: Random, limit: number): number => Math.floor(limit ** random.next()) - 1;

const townAt = (town: number): [lat: number, lon: number] => [
  ((town * 37) % 110) - 45,
  ((town * 101) % 280) - 125,
];

const wordOf = (rank: number): string => `w${rank.toString(36)}x`;

const idOf = (index: number): string => deriveId(`bench:${index}`);

/** Notes as an import brings them: three tags, eight words, and a third closed with a comment. */
export function creationOf(index: number): Edit {
  const random = new Random(index + 1);
  const text = (length: number): string =>
    Array.from({ length }, () => wordOf(skewed(random, WORDS))).join(' ');
  const [lat, lon] = townAt(skewed(random, TOWNS));
  const spread = (): number => random.next() - random.next();
  const at = FIRST_TIME + Math.floor(random.next() * 2000 * DAY);
  const name = `Person ${skewed(random, PEOPLE)}`;
  const isClosed = index % 3 === 0;
  return recordToEdit({
    id: idOf(index),
    status: isClosed ? 'closed' : 'open',
    description: text(8),
    ...fromDegrees(lat + spread(), lon + spread()),
    tags: toTags([
      ['crew', `c${index % 10}`],
      ['kind', `k${skewed(random, KINDS)}`],
      [`extra${skewed(random, 100)}`, 'yes'],
    ]),
    opened: { name, at },
    events: isClosed ? [{ action: 'closed', text: text(4), name, at: at + DAY }] : [],
  });
}

export const retaggingOf = (index: number): Edit => ({
  note: idOf(index),
  base: index % 3 === 0 ? 2 : 1,
  steps: [{ set: [['tag:crew', `c${index % 10}`, `d${index % 10}`]] }],
});

/** From 0.01° to 5° across, in towns of every size. */
function boxes(random: Random): NoteQuery['boxes'] {
  const [lat, lon] = townAt(skewed(random, TOWNS));
  const half = 0.005 * 500 ** random.next();
  const [x, y] = [lon + random.next() - 0.5, lat + random.next() - 0.5];
  return [[x - half, y - half, x + half, y + half]];
}

const kind = (random: Random): NoteQuery['tags'] => [['kind', `k${skewed(random, KINDS)}`]];

/** Each draws from the most common to the rarest. */
export const SEARCHES: Record<string, (random: Random) => Partial<NoteQuery>> = {
  bbox: (random) => ({ boxes: boxes(random) }),
  'tag=key=value': (random) => ({ tags: kind(random) }),
  'tag=key': (random) => ({ tags: [[`extra${skewed(random, 100)}`, null]] }),
  'bbox and tag': (random) => ({ boxes: boxes(random), tags: kind(random) }),
  'one word': (random) => ({ text: wordOf(skewed(random, WORDS)) }),
};

/** What the Notes API asks for unless told otherwise. */
export const usualQuery = (): NoteQuery => ({
  closedSince: Date.now() - 7 * DAY,
  dateField: 'created',
  sort: 'updated',
  order: 'newest',
  limit: 100,
});
