import { writeFile } from 'node:fs/promises';
import { deriveId } from '../../app/formats/records/ids';
import { formatTime } from '../../app/formats/records/time';
import { xmlAttribute, xmlText } from '../../app/formats/text/xml';
import { inBatches } from '../../app/shared/batches';
import type { NoteRecord, RecordEvent } from '../../app/shared/exchange/record';
import type { Attribution } from '../../app/shared/notes/note';
import { formatDegrees, fromDegrees } from '../../app/shared/notes/position';
import { toTags } from '../../app/shared/notes/tags';

/** Finds exactly every tenth note. */
export const TENTH = { key: 'crew', value: 'c3' };

const SCRIPTS = {
  plain: { consonants: 'klmnrstbdv', vowels: 'aeiou' },
  accented: { consonants: 'klmnrstbdç', vowels: 'aeiouaéöü' },
  cyrillic: { consonants: 'клмнрстбдв', vowels: 'аеиоу' },
};
const FIRST_TIME = Date.UTC(2013, 3, 24);
const DAY_SECONDS = 86_400;

/** Seeded draws. */
class Dice {
  constructor(private state: number) {}

  fraction(): number {
    this.state = (Math.imul(this.state, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.imul(this.state ^ (this.state >>> 15), 0x2c1b3c6d) / 2 ** 32 + 0.5;
  }

  chance(share: number): boolean {
    return this.fraction() < share;
  }

  below(limit: number): number {
    return Math.floor(this.fraction() * limit);
  }

  /** Low numbers come far more often, as common words and busy people do. */
  skewed(limit: number): number {
    return Math.floor(limit ** this.fraction()) - 1;
  }

  normal(): number {
    return (this.fraction() + this.fraction() + this.fraction() - 1.5) * 2;
  }
}

function makeWords(dice: Dice, { consonants, vowels }: typeof SCRIPTS.plain): string[] {
  const letter = (letters: string): string => letters.charAt(dice.below(letters.length));
  const syllable = (): string => letter(consonants) + letter(vowels);
  return Array.from({ length: 20_000 }, () =>
    Array.from({ length: 1 + dice.below(4) }, syllable).join(''),
  );
}

/**
 * Made-up notes in the proportions of OpenStreetMap's: nine in ten closed, 2.2 events each, four in
 * ten anonymous, mostly short texts with a long tail, a fifth of them outside Latin-1.
 */
export function* generateRecords(count: number, seed = 1): Generator<NoteRecord> {
  const dice = new Dice(seed);
  const plain = makeWords(dice, SCRIPTS.plain);
  const accented = makeWords(dice, SCRIPTS.accented);
  const cyrillic = makeWords(dice, SCRIPTS.cyrillic);
  const towns = Array.from({ length: 500 }, () => [dice.below(110) - 45, dice.below(280) - 125]);

  for (let index = 0; index < count; index++) {
    const words = dice.chance(0.19) ? cyrillic : dice.chance(0.3) ? accented : plain;
    const text = (median: number): string => {
      const length = Math.ceil((median / 6) * Math.exp(dice.normal() * 1.2));
      return Array.from({ length }, () => words[dice.skewed(words.length)]).join(' ');
    };
    let at = FIRST_TIME + dice.below(4400 * DAY_SECONDS) * 1000;
    const by = (namedShare: number): Attribution => {
      at += (1 + dice.skewed(100 * DAY_SECONDS)) * 1000;
      const uid = dice.skewed(plain.length);
      return dice.chance(namedShare)
        ? { name: `${plain[uid] ?? ''}_${uid}`, uid: 7e6 + uid, at }
        : { at };
    };

    const opened = by(0.6);
    const events: RecordEvent[] = [];
    while (dice.chance(0.17)) events.push({ action: 'commented', text: text(45), ...by(0.73) });
    const status = dice.chance(0.9) ? 'closed' : 'open';
    const close = (): void =>
      void events.push({ action: 'closed', text: dice.chance(0.39) ? '' : text(20), ...by(1) });
    while (dice.chance(0.06)) {
      close();
      events.push({ action: 'reopened', text: '', ...by(1) });
    }
    if (status === 'closed') close();

    const tags = new Map([[TENTH.key, `c${index % 10}`]]);
    if (dice.chance(0.7)) tags.set('kind', plain[dice.skewed(40)] ?? '');
    if (dice.chance(0.3)) tags.set('width', String(1 + dice.below(300)));
    if (dice.chance(0.2)) tags.set('ref', `R-${index}`);
    const [lat = 0, lon = 0] = towns[dice.skewed(towns.length)] ?? [];
    const source = `osm:${index + 1}`;
    yield {
      id: deriveId(source),
      source,
      status,
      description: text(35),
      ...fromDegrees(lat + dice.normal(), lon + dice.normal()),
      tags: toTags(tags),
      opened,
      events,
    };
  }
}

/** The same notes as the planet dump would hold them, without the ids that Cairn's exports add. */
export async function generateOsn(file: string, count: number, seed = 1): Promise<void> {
  function* chunks(): Generator<string> {
    yield '<?xml version="1.0" encoding="UTF-8"?>\n<osm-notes>\n';
    for (const batch of inBatches(generateRecords(count, seed), 1000))
      yield batch.map(noteElement).join('');
    yield '</osm-notes>\n';
  }
  await writeFile(file, chunks());
}

const attributes = (values: Record<string, string | number | undefined>): string =>
  Object.entries(values)
    .map(([name, value]) => xmlAttribute(name, value))
    .join('');

function noteElement(note: NoteRecord): string {
  const own = attributes({
    id: note.source?.slice('osm:'.length),
    lat: formatDegrees(note.lat),
    lon: formatDegrees(note.lon),
    created_at: formatTime(note.opened.at),
    closed_at: note.status === 'closed' ? formatTime(note.events.at(-1)?.at) : undefined,
  });
  const tags = note.tags.map(([k, v]) => `  <tag${attributes({ k, v })}/>\n`);
  const comments = [
    { ...note.opened, action: 'opened', text: note.description },
    ...note.events,
  ].map(
    ({ action, at, uid, name, text }) =>
      `  <comment${attributes({ action, timestamp: formatTime(at), uid, user: name })}>${xmlText(text)}</comment>\n`,
  );
  return `<note${own}>\n${tags.join('')}${comments.join('')}</note>\n`;
}
