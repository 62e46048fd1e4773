import type { Tag } from '../../shared/notes/tags';
import { fromExport } from '../geojson/properties';
import type { Content } from '../records/draft';
import { describeFields, Fields } from '../records/fields';
import { childOf, findAll, textOf, type XmlElement } from '../text/elements';
import { htmlToLines, htmlToText } from '../text/html';
import { readBalloon } from './balloon';
import { RULE } from './write';

export const dataOf = (element: XmlElement): Tag => [
  element.attributes.name ?? textOf(element, 'displayName') ?? '',
  (childOf(element, 'value') ?? element).text,
];

/** What a placemark says apart from its position. */
export function readPlacemark(placemark: XmlElement, folders: string, height?: number): Content {
  const extended = childOf(placemark, 'ExtendedData');
  const data = extended ? findAll(extended, ['Data', 'SimpleData']).map(dataOf) : [];
  const html = childOf(placemark, 'description')?.text ?? '';
  if (data.some(([key, value]) => key === 'cairn_id' && value !== '')) {
    const description = htmlToLines(html.split(RULE, 1)[0] ?? '');
    return fromExport({ ...Object.fromEntries(data), description });
  }

  const contentWith = (description: string, more: readonly Tag[] = []): Content =>
    foreignContent(placemark, description, [...data, ...more], folders, height);
  const whole = contentWith(htmlToText(ownWordsFirst(html)));
  const balloon = readBalloon(ownWordsFirst(html), textOf(placemark, 'name'));
  if (!balloon) return whole;
  const more = balloon.fields.filter(
    ([key, value]) => !data.some(([k, v]) => k === key && v === value),
  );
  return { ...contentWith(balloon.text, more), knownBy: whole };
}

function foreignContent(
  placemark: XmlElement,
  description: string,
  data: readonly Tag[],
  folders: string,
  height?: number,
): Content {
  const fields = new Fields();
  const isDescribed = description !== '' && !repeats(description, data);
  for (const name of ['name', 'address', 'phoneNumber']) fields.add(name, textOf(placemark, name));
  fields.add('snippet', textOf(placemark, 'Snippet') ?? textOf(placemark, 'snippet'));
  for (const [key, value] of data) fields.add(key, value);
  for (const child of childOf(placemark, 'ExtendedData')?.children ?? [])
    if (child.name !== 'Data' && child.name !== 'SchemaData') fields.addLeaves(child);
  const span = childOf(placemark, 'TimeSpan');
  fields.add('end', textOf(span, 'end'));
  if (!data.some(([key]) => key === 'folder')) fields.add('folder', folders);
  if (height && !data.some(([key]) => key === 'ele')) fields.add('ele', String(height));

  const time = textOf(childOf(placemark, 'TimeStamp'), 'when') ?? textOf(span, 'begin');
  // KML allows a year or a month alone, which is no moment.
  const isVague = /^\d{4}(-\d\d)?$/.test(time ?? '');
  if (isVague) fields.add('date', time);
  const own: Tag[] = isDescribed ? [['description', description]] : [];
  return {
    ...describeFields([...own, ...fields.list().filter((field) => !isCopy(field, own))]),
    createdAt: isVague ? undefined : time,
  };
}

/** Locus Map puts what the user wrote in the middle of a page of its own. */
function ownWordsFirst(html: string): string {
  const [before = '', own, ...after] = html.split(/<!-- desc_user:(?:start|end) -->/);
  return own === undefined ? html : `${own}<br>${before}${after.join('')}`;
}

const isCopy = ([key, value]: Tag, own: readonly Tag[]): boolean =>
  key.toLowerCase() === 'description' && value === own[0]?.[1];

/** Google My Maps makes a description by listing the data, with its numbers rounded. */
function repeats(description: string, data: readonly Tag[]): boolean {
  const values = new Map(data.map(([key, value]) => [key, value.trim()]));
  return description.split('\n').every((line) => {
    const [key = '', ...rest] = line.split(':');
    const [shown, value] = [rest.join(':').trim(), values.get(key)];
    return (
      value !== undefined && (shown === value || /^-?[\d.,]+ -?[\d.]+$/.test(`${shown} ${value}`))
    );
  });
}
