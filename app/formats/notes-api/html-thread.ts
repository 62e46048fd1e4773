import type { DraftEvent } from '../records/draft';
import type { Intake } from '../records/intake';
import { parseHtml } from '../text/html';

const ACTIONS = new Map([
  ['created', 'opened'],
  ['updated', 'commented'],
  ['resolved', 'closed'],
  ['reactivated', 'reopened'],
]);
const MONTHS = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');
const CAIRN_HEADING = /^(\w+) (\d{4}-[\d-]+ [\d:]+ UTC) by (.*)$/s;

interface Entry {
  heading: string;
  text: string;
  time?: string;
  user?: string;
  paragraphs: number;
}

/**
 * The events in the HTML of a Notes API's GPX or RSS, as openstreetmap.org or Cairn writes it.
 * A feed's item has two lists: what happened, and the note that it happened to.
 */
export function readThreads(html: string, intake: Intake): DraftEvent[][] {
  const lists: Entry[][] = [[]];
  let entry: Entry | undefined;
  let part: 'heading' | 'user' | 'text' | undefined;
  let isInParagraph = false;
  parseHtml(html, {
    onopentag(name, { class: kind = '', title, datetime }): void {
      if (name === 'h2') lists.push([]);
      else if (name === 'h3' || kind.includes('note-comment-description')) {
        lists.at(-1)?.push((entry = { heading: '', text: '', paragraphs: 0 }));
        part = 'heading';
      } else if (kind.includes('note-comment-text')) part = 'text';
      else if (entry && part === 'heading') {
        entry.time ??= datetime ?? title;
        if (name === 'a') part = 'user';
      } else if (entry && part === 'text') {
        // openstreetmap.org keeps the line break that it puts a <br> after.
        if (name === 'br' && !entry.text.endsWith('\n')) entry.text += '\n';
        if (name === 'p') entry.text = entry.paragraphs++ > 0 ? `${entry.text}\n\n` : '';
        isInParagraph ||= name === 'p';
      }
    },
    ontext(text): void {
      if (!entry || !part) return;
      if (part !== 'text' || isInParagraph || entry.paragraphs === 0)
        entry[part] = (entry[part] ?? '') + text;
    },
    onclosetag(name): void {
      if (name === 'p') isInParagraph = false;
      else if (name === 'h3') part = 'text';
      else if (name === 'div') part = undefined;
      else if (name === 'a' && part === 'user') part = 'heading';
    },
  });
  return lists
    .filter((list) => list.length > 0)
    .map((list) => list.map((one) => toEvent(one, intake)));
}

function toEvent({ heading, text, time, user }: Entry, intake: Intake): DraftEvent {
  const [, action, at, name] = CAIRN_HEADING.exec(heading) ?? [];
  if (action) return { action, at, text, name: name === 'an anonymous user' ? undefined : name };
  const verb = heading.trim().split(/\s/, 1)[0]?.toLowerCase() ?? '';
  const spelled = spelledTime(time);
  if (spelled)
    intake.finding(
      'This format has the times of comments only to the minute. Importing the same notes from another format would repeat their comments.',
    );
  return { action: ACTIONS.get(verb) ?? verb, at: spelled ?? time, text, name: user };
}

/** Turns `6 July 2023 at 16:25` or `Thu, 06 Jul 2023 16:25:31 +0000` into ISO 8601. */
export function spelledTime(text = ''): string | undefined {
  const parts = /^(?:\w{3}, )?(\d\d?) ([a-z]{3})[a-z]* (\d{4}) (?:at )?(\d\d:.{2,20})$/i.exec(
    text.trim(),
  );
  const [, day = '', name = '', year = '', clock = ''] = parts ?? [];
  const month = String(MONTHS.indexOf(name.toLowerCase()) + 1);
  if (month === '0') return undefined;
  return `${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}T${clock}`;
}

/** In another language the first event is still the opening. `at` is its exact time, if known. */
export function withOpening(events: readonly DraftEvent[], at?: string): DraftEvent[] {
  return events.map((event, index) => {
    const isUnknown = !/^(commented|closed|reopened|hidden)$/.test(event.action ?? '');
    return index === 0 && isUnknown ? { ...event, action: 'opened', at: at ?? event.at } : event;
  });
}
