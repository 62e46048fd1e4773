import type { Reader, Source } from '../format';
import { fromExport } from '../geojson/properties';
import { readThreads, withOpening } from '../notes-api/html-thread';
import { identify } from '../notes-api/identity';
import { tagsIn } from '../notes-api/read';
import { centreOf, type LonLat } from '../records/centre';
import { checkExportVersion, parseDecimal, type Content, type Link } from '../records/draft';
import { describeFields, Fields } from '../records/fields';
import type { Intake } from '../records/intake';
import { childOf, childrenOf, parseElements, textOf, type XmlElement } from '../text/elements';
import { htmlToText } from '../text/html';
import { rootElement } from '../text/xml';
import { isWrittenName } from './write';

export const gpxReader: Reader = {
  name: 'GPX',
  extensions: ['gpx'],
  recognises: ({ head }) => rootElement(head) === 'gpx',
  read,
};

const positionOf = ({ attributes }: XmlElement): LonLat => [
  parseDecimal(attributes.lon),
  parseDecimal(attributes.lat),
];

function read(source: Source, intake: Intake): AsyncIterable<void> {
  let lines: LonLat[][] = [[]];
  let startedAt: string | undefined;
  return parseElements(source.text(), intake, (element, parents) => {
    const where = `line ${element.line}`;
    switch (element.name) {
      case 'cairn_format':
        checkExportVersion(element.text);
        return true;
      case 'wpt': {
        const [lon, lat] = positionOf(element);
        const linked = { document: source.name, links: linksOf(element) };
        intake.add({ ...readWaypoint(element, intake), linked, where, lat, lon });
        return true;
      }
      case 'trkpt':
      case 'rtept':
        startedAt ??= textOf(element, 'time');
        if (source.options.shapes) lines.at(-1)?.push(positionOf(element));
        return true;
      case 'trkseg':
        lines.push([]);
        return true;
      case 'trk':
      case 'rte':
        intake.addShape(() => {
          const [lon, lat] = centreOf({ lines });
          return { ...plainContent(element), createdAt: startedAt, where, lat, lon };
        });
        [lines, startedAt] = [[[]], undefined];
        return true;
      default:
        return parents.length === 1;
    }
  });
}

const linksOf = (waypoint: XmlElement): Link[] =>
  childrenOf(waypoint, 'link').map(({ attributes, text }) => ({
    address: (attributes.href ?? text).trim(),
    kind: 'link',
  }));

function readWaypoint(waypoint: XmlElement, intake: Intake): Content {
  const extensions = childOf(waypoint, 'extensions');
  const html = childOf(waypoint, 'desc')?.text ?? '';
  const createdAt = textOf(extensions, 'date_created');
  const [thread] = createdAt ? readThreads(html, intake) : [];
  if (!thread) return exportedContent(waypoint, intake) ?? plainContent(waypoint);
  return {
    ...identify(textOf(extensions, 'id'), textOf(extensions, 'url')),
    status: textOf(extensions, 'status'),
    createdAt,
    closedAt: textOf(extensions, 'date_closed'),
    tags: tagsIn(extensions),
    events: withOpening(thread, createdAt),
  };
}

function exportedFields(waypoint: XmlElement, intake: Intake): Partial<Record<string, string>> {
  const json = textOf(childOf(waypoint, 'extensions'), 'cairn_note') ?? '{}';
  try {
    const fields = Object.entries(JSON.parse(json) as Record<string, unknown>);
    return Object.fromEntries(fields.map(([key, value]) => [key, String(value)]));
  } catch {
    intake.repair(`line ${waypoint.line}`, 'The tags and comments are damaged, and were left out.');
    return {};
  }
}

/** A handheld drops Cairn's extension, but keeps the link that has the id. */
function exportedContent(waypoint: XmlElement, intake: Intake): Content | undefined {
  const fields = exportedFields(waypoint, intake);
  const links = linksOf(waypoint).map(({ address }) => address);
  const linked = [...links, textOf(waypoint, 'url') ?? ''].find((url) => url.startsWith('cairn:'));
  const id = fields.cairn_id ?? linked?.slice('cairn:'.length);
  if (!id) return undefined;
  const name = textOf(waypoint, 'name');
  return fromExport({
    created_at: textOf(waypoint, 'time'),
    ...fields,
    ...(name && !isWrittenName(name, id) ? { name } : {}),
    description: (childOf(waypoint, 'desc') ?? childOf(waypoint, 'cmt'))?.text,
    cairn_id: id,
  });
}

function plainContent(element: XmlElement): Content {
  const fields = new Fields();
  const description = htmlToText(textOf(element, 'desc') ?? '');
  fields.add('description', description);
  for (const child of element.children) {
    const { name, text, attributes } = child;
    if (name === 'time' || name === 'desc') continue;
    if (name === 'name') fields.add(name, text);
    else if (name === 'link') {
      fields.add(name, attributes.href ?? text);
      fields.add('link:text', textOf(child, 'text'));
    } else if (name !== 'cmt' || htmlToText(text) !== description) fields.addLeaves(child);
  }
  return { ...describeFields(fields.list()), createdAt: textOf(element, 'time') };
}
