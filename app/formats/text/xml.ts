import { SaxesParser } from 'saxes';
import type { Tag } from '../../shared/notes/tags';
import { cutShort, FormatError } from '../error';
import { checkDepth, checkRun } from './limits';
import { PlainXml } from './plain-xml';
import { StrayMarks } from './stray-marks';

export type Attributes = Readonly<Record<string, string | undefined>>;

/** The root element has depth 1. */
export interface XmlHandler {
  open(name: string, attributes: Attributes, depth: number, line: number): void;
  text(text: string): void;
  close(depth: number): void;
  repair(where: string, reason: string): void;
}

export const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

/** The local name of a document's first element, from its first few thousand characters. */
export function rootElement(head: string): string | undefined {
  if (!head.startsWith('<')) return undefined;
  return /<(?:[\w.-]{1,60}:)?([A-Za-z_][\w.-]{0,60})/.exec(
    head.replace(/<!--.*?(-->|$)/gs, ''),
  )?.[1];
}

/** Faults that lose nothing: control characters are replaced, with a remark, when a note is checked. */
const HARMLESS = /^(disallowed character\.|an XML declaration must be at the start)/;

/** Yields after each chunk. No entity is ever fetched or expanded, but for XML's own five. */
export async function* parseXml(
  chunks: AsyncIterable<string>,
  handler: XmlHandler,
  { fastPath = true } = {},
): AsyncGenerator<void> {
  const parser = new SaxesParser();
  let depth = 0;
  let run = 0;
  let ended = false;
  let isCatchingUp = false;
  parser.on('opentag', ({ name, attributes }) => {
    run = 0;
    checkDepth(++depth, parser.line);
    if (!isCatchingUp) handler.open(name, attributes, depth, parser.line);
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

  let mendedLine = 0;
  const lenient = new StrayMarks(
    (xml) => parser.write(xml),
    (mark) => {
      if (parser.line !== mendedLine)
        handler.repair(`line ${parser.line}`, `A bare “${mark}” was kept as plain text.`);
      mendedLine = parser.line;
    },
  );
  let plain: PlainXml | undefined;
  let awaitsRoot = fastPath;
  /** saxes reads up to the root's start tag. Returns what follows it. */
  function readProlog(chunk: string): string {
    let at = 0;
    while (awaitsRoot && at < chunk.length) {
      const end = chunk.indexOf('>', at) + 1 || chunk.length;
      lenient.write(chunk.slice(at, end));
      at = end;
      awaitsRoot = depth === 0;
      if (!awaitsRoot && parser.xmlDecl.version !== '1.1')
        plain = new PlainXml(handler, parser.line);
    }
    return chunk.slice(at);
  }
  function handOver({ open, line, rest }: PlainXml): void {
    plain = undefined;
    isCatchingUp = true;
    parser.write(open.map((name) => `<${name}>`).join(''));
    isCatchingUp = false;
    parser.line = line;
    lenient.write(rest);
  }

  for await (const chunk of chunks) {
    if (!plain) checkRun((run += chunk.length), parser.line);
    const text = readProlog(chunk);
    if (!plain) lenient.write(text);
    else if (!plain.write(text)) handOver(plain);
    yield;
  }
  if (plain) handOver(plain);
  ended = true;
  lenient.end();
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

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

/** Nothing if there is no value. */
export const textElement = (name: string, value: string | number | undefined): string =>
  value === undefined ? '' : `<${name}>${xmlText(String(value))}</${name}>`;

export const tagElement = ([key, value]: Tag, name = 'tag'): string =>
  `<${name}${xmlAttribute('k', key)}${xmlAttribute('v', value)}/>`;
