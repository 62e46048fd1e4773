import type { Intake } from '../records/intake';
import { checkHeld } from './limits';
import { localName, parseXml, xmlAttribute, type Attributes } from './xml';

export interface XmlElement {
  /** Without its namespace prefix, which is each file's own choice. */
  readonly name: string;
  readonly prefixedName: string;
  readonly attributes: Attributes;
  readonly line: number;
  readonly children: XmlElement[];
  text: string;
}

/** Gets each element once it is whole, with those around it, the root first. True drops it. */
export type Take = (element: XmlElement, parents: readonly XmlElement[]) => boolean;

/** People put HTML in these without escaping it. It is kept as part of their text. */
const PROSE = new Set(['description', 'desc', 'cmt']);
const ELEMENT_WEIGHT = 50;

/** Builds a tree of only as much of a document as `take` has not dropped. */
export function parseElements(
  chunks: AsyncIterable<string>,
  intake: Intake,
  take: Take,
): AsyncGenerator<void> {
  const open: XmlElement[] = [];
  const heldBefore: number[] = [];
  const markup: string[] = [];
  let held = 0;
  return parseXml(chunks, {
    open(prefixedName, attributes, _depth, line): void {
      const [parent, name] = [open.at(-1), localName(prefixedName)];
      if (parent && PROSE.has(parent.name)) {
        markup.push(name);
        parent.text += `<${name}${xmlAttribute('href', attributes.href)}>`;
      } else {
        open.push({ name, prefixedName, attributes, line, children: [], text: '' });
        heldBefore.push(held);
      }
      checkHeld((held += ELEMENT_WEIGHT), line);
    },
    text(text): void {
      const element = open.at(-1);
      if (!element || (element.text === '' && isContainer(element, open.length))) return;
      element.text += text;
      checkHeld((held += text.length), element.line);
    },
    close(): void {
      const inner = markup.pop();
      const element = inner ? open.at(-1) : open.pop();
      if (!element) return;
      if (inner) {
        if (inner !== 'br') element.text += `</${inner}>`;
        return;
      }
      const before = heldBefore.pop() ?? 0;
      const parent = open.at(-1);
      if (!take(element, open)) return void parent?.children.push(element);
      held = before - (parent?.text.length ?? 0);
      if (parent) parent.text = '';
    },
    repair: (where, reason) => intake.repair(where, reason),
  });
}

const isContainer = (element: XmlElement, depth: number): boolean =>
  depth === 1 || element.children.length > 0;

export const childOf = (parent: XmlElement | undefined, name: string): XmlElement | undefined =>
  parent?.children.find((child) => child.name === name);

export const childrenOf = (parent: XmlElement | undefined, name: string): XmlElement[] =>
  parent?.children.filter((child) => child.name === name) ?? [];

/** Trimmed; undefined if the child is missing or blank. */
export const textOf = (parent: XmlElement | undefined, name: string): string | undefined =>
  childOf(parent, name)?.text.trim() || undefined;

/** In the document's order. It does not look inside those that it finds. */
export const findAll = (parent: XmlElement, names: readonly string[]): XmlElement[] =>
  parent.children.flatMap((child) => (names.includes(child.name) ? child : findAll(child, names)));
