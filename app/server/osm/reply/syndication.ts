import { xmlText } from '../../../formats/text/xml';
import { formatDegrees, formatPosition } from '../../../shared/notes/position';
import type { Links } from './links';
import {
  cdata,
  DECLARATION,
  element,
  lines,
  tagElements,
  textElements,
  textToHtml,
} from './markup';
import type { Action } from './shapes';
import { isoSeconds, type EntryView, type NoteView } from './view';
import { positionOf } from './xml';

// GPX and RSS, which both carry a note's thread as HTML.

function entryHtml({ action, author, text }: EntryView): string {
  const heading = `${action} ${author.date} by ${author.user ?? 'an anonymous user'}`;
  return `<div><h3>${xmlText(heading)}</h3>${textToHtml(text)}</div>`;
}

const threadHtml = ({ thread }: NoteView): string => thread.map(entryHtml).join('');

function waypoint(view: NoteView, links: Links): string {
  const { note, head, createdAt, closedAt } = view;
  const members = { id: note.number, version: note.version, ...head, date_closed: closedAt };
  return element(
    'wpt',
    positionOf(note),
    textElements({ time: isoSeconds(createdAt), name: `Note: ${note.number}` }) +
      element('desc', {}, cdata(threadHtml(view))) +
      element('link', { href: links.notePage(note.number) }) +
      element('extensions', {}, textElements(members) + tagElements(note.tags)),
  );
}

export function gpxDocument(views: readonly NoteView[], links: Links): string {
  const root = { version: '1.1', creator: 'Cairn', xmlns: 'http://www.topografix.com/GPX/1/1' };
  return `${DECLARATION}${element('gpx', root, lines(views.map((view) => waypoint(view, links))))}\n`;
}

const TITLES: Record<Action, string> = {
  opened: 'new note',
  commented: 'new comment',
  closed: 'closed note',
  reopened: 'reactivated note',
  hidden: 'hidden note',
};

interface Item {
  readonly action: Action;
  readonly link: string;
  readonly guid: string;
  readonly description: string;
  readonly creator?: string;
  readonly at: number;
}

function item({ note }: NoteView, { action, creator, at, ...members }: Item): string {
  const [lat, lon] = [formatDegrees(note.lat), formatDegrees(note.lon)];
  return element(
    'item',
    {},
    textElements({
      title: `${TITLES[action]} (near ${formatPosition(note)})`,
      ...members,
      'dc:creator': creator,
      pubDate: new Date(at).toUTCString().replace('GMT', '+0000'),
      'geo:lat': lat,
      'geo:long': lon,
      'georss:point': `${lat} ${lon}`,
    }),
  );
}

export function noteItem(view: NoteView, links: Links): string {
  const { note, thread } = view;
  const isFresh = thread.length === 1;
  return item(view, {
    action: note.status === 'open' ? (isFresh ? 'opened' : 'commented') : note.status,
    link: links.notePage(note.number),
    guid: links.identity(note.number),
    description: threadHtml(view),
    creator: thread[0]?.author.user,
    at: thread.at(-1)?.at ?? view.createdAt,
  });
}

export function entryItem(view: NoteView, entry: EntryView, links: Links): string {
  const link = `${links.notePage(view.note.number)}#c${entry.key}`;
  // The whole thread in each item would make a feed grow with the square of a thread's length.
  const [opening] = view.thread;
  const context = opening && opening !== entry ? `<h2>The note</h2>${entryHtml(opening)}` : '';
  return item(view, {
    action: entry.action,
    link,
    guid: link,
    description: entryHtml(entry) + context,
    creator: entry.author.user,
    at: entry.at,
  });
}

const RSS_ROOT = {
  version: '2.0',
  'xmlns:dc': 'http://purl.org/dc/elements/1.1/',
  'xmlns:geo': 'http://www.w3.org/2003/01/geo/wgs84_pos#',
  'xmlns:georss': 'http://www.georss.org/georss',
};

export function rssDocument(items: readonly string[], links: Links): string {
  const about = textElements({
    title: 'Cairn notes',
    description: 'Notes that were reported, commented on or closed',
    link: `${links.base}/`,
  });
  const channel = element('channel', {}, lines([about, ...items]));
  return `${DECLARATION}${element('rss', RSS_ROOT, channel)}\n`;
}
