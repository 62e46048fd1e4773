import type { NoteRecord, RecordEvent } from '../../app/shared/exchange/record';
import { fromDegrees } from '../../app/shared/notes/position';
import { toTags, type Tag } from '../../app/shared/notes/tags';
import { PLACES, SUBJECTS } from './subjects';

const DAY_MS = 24 * 60 * 60 * 1000;
const CREWS = ['north-crew', 'south-crew', 'ranger', 'volunteers'];

type Random = () => number;

/** Park and Miller's generator, so that every demo and screenshot shows the same notes. */
function seededRandom(): Random {
  let state = 20_240_611;
  return () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
}

function makeNote(index: number, now: number, random: Random): NoteRecord {
  const pick = <T>(items: readonly T[]): T => items[Math.floor(random() * items.length)] as T;
  const scatter = (degrees: number): number => (random() + random() - 1) * degrees;
  const subject = pick(SUBJECTS);
  const [place, lat, lon] = pick(PLACES);

  let at = now - Math.round(random() * 180 * DAY_MS);
  const opened = { name: pick(CREWS), at };
  const nextEvent = (action: RecordEvent['action'], text: string): RecordEvent => {
    at += Math.round((now - at) * random() * 0.3);
    return { action, text, name: pick(CREWS), at };
  };
  const events = subject.comments
    .filter(() => random() < 0.3)
    .map((text) => nextEvent('commented', text));
  const closed = random() < 0.25;
  if (closed) events.push(nextEvent('closed', subject.closing));

  return {
    id: `00000000-0000-4000-8000-${index.toString(16).padStart(12, '0')}`,
    status: closed ? 'closed' : 'open',
    description: pick(subject.descriptions).replace('{place}', place),
    ...fromDegrees(lat + scatter(0.025), lon + scatter(0.04)),
    tags: toTags([
      ...Object.entries(subject.tags).map(([key, values]): Tag => [key, pick(values)]),
      ['priority', pick(['low', 'normal', 'normal', 'high'])],
      ['survey:date', new Date(opened.at).toISOString().slice(0, 10)],
    ]),
    opened,
    events,
  };
}

/** A made-up survey of footpaths, from the half year before `now`. */
export function demoNotes(count = 320, now = Date.now()): NoteRecord[] {
  const random = seededRandom();
  return Array.from({ length: count }, (_, index) => makeNote(index + 1, now, random));
}
