import { xmlAttribute, xmlText } from '../../../formats/text/xml';
import type { Tags } from '../../../shared/notes/tags';

export type Members = Readonly<Record<string, string | number | undefined>>;

export const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

/** `content` is markup already. */
export function element(name: string, attributes: Members, content = ''): string {
  let start = `<${name}`;
  for (const [key, value] of Object.entries(attributes)) start += xmlAttribute(key, value);
  return content ? `${start}>${content}</${name}>` : `${start}/>`;
}

/** An element of text for each member that has a value. */
export function textElements(members: Members): string {
  let markup = '';
  for (const [name, value] of Object.entries(members))
    if (value !== undefined) markup += `<${name}>${xmlText(String(value))}</${name}>`;
  return markup;
}

export const tagElements = (tags: Tags, name = 'tag'): string =>
  tags.map(([k, v]) => element(name, { k, v })).join('');

export const lines = (elements: readonly string[]): string => `\n${[...elements, ''].join('\n')}`;

export const cdata = (text: string): string =>
  `<![CDATA[${text.replaceAll(']]>', ']]]]><![CDATA[>')}]]>`;

export const ROOT = { version: '0.6', generator: 'Cairn' };

export const osmDocument = (elements: readonly string[]): string =>
  `${DECLARATION}${element('osm', ROOT, lines(elements))}\n`;

export const textToHtml = (text: string): string =>
  xmlText(text.replace(/\r\n?/g, '\n'))
    .split(/\n{2,}/)
    .map((paragraph) => `<p dir="auto">${paragraph.replaceAll('\n', '<br />')}</p>`)
    .join('');
