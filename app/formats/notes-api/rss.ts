import type { Reader, Source } from '../format';
import { parseDecimal, type Draft, type DraftEvent } from '../records/draft';
import { describeFields, Fields } from '../records/fields';
import type { Intake } from '../records/intake';
import { parseTime } from '../records/time';
import { childOf, findAll, parseElements, textOf, type XmlElement } from '../text/elements';
import { htmlToText } from '../text/html';
import { rootElement } from '../text/xml';
import { readThreads, spelledTime, withOpening } from './html-thread';
import { identify, noteNumberIn } from './identity';

interface FeedNote {
  readonly draft: Omit<Draft, 'events'>;
  readonly lists: DraftEvent[][];
}

export const rssReader: Reader = {
  name: 'Notes API RSS',
  extensions: ['rss'],
  recognises: ({ head }) => rootElement(head) === 'rss',
  read,
};

/** The feed has an item for each event, so a note is whole only at the end of the file. */
async function* read(source: Source, intake: Intake): AsyncGenerator<void> {
  const notes = new Map<string, FeedNote>();
  yield* parseElements(source.text(), intake, (item) => {
    if (item.name !== 'item') return false;
    const place = { where: `line ${item.line}`, ...positionOf(item) };
    const url = [textOf(item, 'guid'), textOf(item, 'link')].find(noteNumberIn);
    const { source } = identify(noteNumberIn(url), url);
    const html = childOf(item, 'description')?.text ?? '';
    const lists = readThreads(html, intake);
    if (!source || lists.length === 0) intake.add({ ...place, source, ...plainItem(item, html) });
    else if (notes.has(source)) notes.get(source)?.lists.push(...lists);
    else notes.set(source, { draft: { ...place, source, tags: [] }, lists });
    return true;
  });
  for (const { draft, lists } of notes.values())
    intake.add({ ...draft, events: mergeLists(lists) });
}

function positionOf(item: XmlElement): Pick<Draft, 'lat' | 'lon'> {
  const text = (name: string): string | undefined => findAll(item, [name])[0]?.text.trim();
  const [lat, lon] = text('point')?.split(/\s+/) ?? [];
  return { lat: parseDecimal(text('lat') ?? lat), lon: parseDecimal(text('long') ?? lon) };
}

/** An item of any other feed that has positions. */
function plainItem(item: XmlElement, html: string): Pick<Draft, 'tags' | 'events' | 'createdAt'> {
  const fields = new Fields();
  fields.add('description', htmlToText(html));
  for (const child of item.children)
    if (!/^(description|pubDate|lat|long|[pP]oint)$/.test(child.name)) fields.addLeaves(child);
  const date = textOf(item, 'pubDate');
  return { ...describeFields(fields.list()), createdAt: spelledTime(date) ?? date };
}

/** Each event once, oldest first. Twins within one list are two events. */
function mergeLists(newestFirst: readonly DraftEvent[][]): DraftEvent[] {
  const events = new Map<string, DraftEvent>();
  for (const list of newestFirst.toReversed().sort((a, b) => b.length - a.length)) {
    const seen = new Map<string, number>();
    for (const event of list) {
      const content = JSON.stringify(event);
      const repeat = (seen.get(content) ?? 0) + 1;
      seen.set(content, repeat);
      events.set(`${repeat}${content}`, event);
    }
  }
  const timeOf = ({ at = '' }: DraftEvent): number => parseTime(at);
  return withOpening([...events.values()].sort((a, b) => timeOf(a) - timeOf(b) || 0));
}
