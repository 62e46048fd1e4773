import { SaxesParser } from 'saxes';
import { cutShort, FormatError } from '../error';
import { checkDepth, checkRun } from './limits';

export type Attributes = Readonly<Record<string, string | undefined>>;

/** The root element has depth 1. */
export interface XmlHandler {
  open(name: string, attributes: Attributes, depth: number, line: number): void;
  text(text: string): void;
  close(depth: number): void;
  repair(where: string, reason: string): void;
}

/** The name of a document's first element, from its first few thousand characters. */
export function rootElement(head: string): string | undefined {
  if (!head.startsWith('<')) return undefined;
  return /<([A-Za-z_][\w.:-]{0,60})/.exec(head.replace(/<!--.*?(-->|$)/gs, ''))?.[1];
}

/** Faults that lose nothing: control characters are replaced, with a remark, when a note is checked. */
const HARMLESS = /^(disallowed character\.|an XML declaration must be at the start)/;

/** Yields after each chunk. No entity is ever fetched or expanded, but for XML's own five. */
export async function* parseXml(
  chunks: AsyncIterable<string>,
  handler: XmlHandler,
): AsyncGenerator<void> {
  const parser = new SaxesParser();
  let depth = 0;
  let run = 0;
  let ended = false;
  parser.on('opentag', ({ name, attributes }) => {
    run = 0;
    checkDepth(++depth, parser.line);
    handler.open(name, attributes, depth, parser.line);
  });
  parser.on('closetag', () => handler.close(depth--));
  parser.on('text', (text) => handler.text(text));
  parser.on('cdata', (text) => handler.text(text));
  parser.on('doctype', (doctype) => {
    if (doctype.includes('<!ENTITY'))
      throw new FormatError(
        `The file defines XML entities, which Cairn never expands. Remove the DOCTYPE that ends at line ${parser.line}.`,
      );
  });
  parser.on('error', ({ message }) => {
    const { line } = parser;
    const fault = message.replace(/^\d+:\d+: /, '');
    if (ended) throw cutShort(line);
    if (fault.startsWith('malformed character entity'))
      handler.repair(`line ${line}`, 'A character code that XML forbids was kept as plain text.');
    else if (!HARMLESS.test(fault))
      throw new FormatError(
        `The XML is damaged at line ${line}: ${fault.slice(0, 100).replace(/\.$/, '')}. Mend it there, or export the file again.`,
      );
  });
  for await (const chunk of chunks) {
    checkRun((run += chunk.length), parser.line);
    parser.write(chunk);
    yield;
  }
  ended = true;
  parser.close();
}

const ESCAPES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
};

const escape = (character: string): string => ESCAPES[character] ?? `&#${character.charCodeAt(0)};`;

/** Parsers turn a bare CR into LF, and in attributes any tab or line break into a space. */
export const xmlText = (text: string): string => text.replace(/[&<>\r]/g, escape);

/** With its leading space; nothing if there is no value. */
export const xmlAttribute = (name: string, value: string | number | undefined): string =>
  value === undefined ? '' : ` ${name}="${String(value).replace(/[&<>"\t\n\r]/g, escape)}"`;
