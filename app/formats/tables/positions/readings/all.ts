import type { Place } from '../place';
import { fullCircle, lookalike, notation } from './numbers';
import { order } from './order';
import { plainReading, type Context, type Fork, type Reading, type Twist } from './reading';
import { letterO, sides } from './sides';
import { hemisphere, system } from './systems';

/** Each sees the rows as those before it have them. */
const FORKS: readonly Fork[] = [
  sides,
  letterO,
  notation,
  lookalike,
  system,
  order,
  hemisphere,
  fullCircle,
];

const twisted = (reading: Reading, twist: Twist): Reading => ({
  ...reading,
  ...twist,
  place: { ...reading.place, ...twist.place },
  answer: {
    ...reading.answer,
    ...twist.answer,
    columns: { ...reading.answer.columns, ...twist.answer?.columns },
  },
  traits: [...reading.traits, ...(twist.traits ?? [])],
  objection: reading.objection ?? twist.objection,
  lead: reading.lead + (twist.lead ?? 0),
  findings: [...reading.findings, ...(twist.findings ?? [])],
});

/** Every reading of these columns that the headers, the values and the user's options allow. */
export async function readingsOf(place: Place, context: Context): Promise<Reading[]> {
  let readings = [plainReading(place)];
  for (const fork of place.isOwn ? [] : FORKS) {
    const next: Reading[] = [];
    for (const reading of readings)
      for (const twist of await fork(reading.place, context)) next.push(twisted(reading, twist));
    readings = next;
  }
  return readings;
}
