import { checkDepth } from './limits';
import type { XmlHandler } from './xml';

/** Characters that XML forbids. */
const UNUSUAL = /[^\t\n\r\x20-\uFFFD]/;
const NAME = /^[A-Za-z_][\w.:-]*$/;
const ENTITY = /&(?:(amp|lt|gt|quot|apos|#\d{1,7}|#x[\dA-Fa-f]{1,6});)?/g;
const NAMED: Readonly<Record<string, string>> = {
  amp: '&',
  lt: '<',
  gt: '>',
  quot: '"',
  apos: "'",
};
const MAX_CARRIED = 256 * 1024;

const [SPACE, QUOTE, SLASH, EQUALS, CLOSE] = [0x20, 0x22, 0x2f, 0x3d, 0x3e];

/**
 * Reads what is inside a root element faster than saxes, as long as it is plain: tags on
 * one line, values in double quotes, no comments or CDATA. It judges nothing. At the first thing
 * that is not plain or not well-formed it stops, and saxes carries on from there.
 */
export class PlainXml {
  /** The elements that are open, without the root. */
  readonly open: string[] = [];
  /** What has been written and not yet read. It starts on `line`. */
  rest = '';
  /** Names seen before, since a string that has been a key already is a far quicker one. */
  private readonly names = new Array<string>(4096).fill('');
  private nextBreak = 0;
  private nextEntity = 0;
  private nextTab = 0;

  constructor(
    private readonly handler: XmlHandler,
    public line: number,
  ) {}

  /** False if it has stopped for good. */
  write(chunk: string): boolean {
    let text = (this.rest = [this.rest, chunk].join(''));
    if (text.length > MAX_CARRIED || UNUSUAL.test(chunk) || text.includes(']]>')) return false;
    if (text.includes('\r')) text = text.replace(/\r\n|\r(?!$)/g, '\n');
    this.nextBreak = find(text, '\n', 0);
    this.nextEntity = find(text, '&', 0);
    this.nextTab = find(text, '\t', 0);
    let at = 0;
    let isPlain = true;
    // A tag is known to be whole once the next has begun.
    for (
      let start = text.indexOf('<'), next;
      (next = text.indexOf('<', start + 1)) >= 0;
      start = next
    ) {
      isPlain = this.readText(text, at, start);
      if (!isPlain) break;
      at = start;
      const end =
        text.charCodeAt(start + 1) === SLASH
          ? this.readEndTag(text, start)
          : this.readStartTag(text, start, next);
      isPlain = end > 0;
      if (!isPlain) break;
      at = end;
    }
    this.rest = text.slice(at);
    return isPlain;
  }

  private readText(text: string, from: number, to: number): boolean {
    if (from === to) return true;
    const value = this.value(text, from, to);
    if (value === undefined) return false;
    for (; this.nextBreak < to; this.line++) this.nextBreak = find(text, '\n', this.nextBreak + 1);
    this.handler.text(value);
    return true;
  }

  /** Returns where the tag ends, or 0 if it is not plain. */
  private readEndTag(text: string, start: number): number {
    const { open } = this;
    const name = open[open.length - 1];
    if (!name || !text.startsWith(name, start + 2)) return 0;
    const end = start + 2 + name.length;
    if (text.charCodeAt(end) !== CLOSE) return 0;
    this.handler.close(open.length + 1);
    open.pop();
    return end + 1;
  }

  /** Likewise. The tag has to end before `limit`. */
  private readStartTag(text: string, start: number, limit: number): number {
    let at = nameEnd(text, start + 1, limit);
    const name = this.name(text, start + 1, at);
    const attributes: Record<string, string | undefined> = {};
    while (text.charCodeAt(at) === SPACE) {
      const end = nameEnd(text, ++at, limit);
      if (end === at) continue;
      const key = this.name(text, at, end);
      if (text.charCodeAt(end) !== EQUALS || text.charCodeAt(end + 1) !== QUOTE) return 0;
      at = find(text, '"', end + 2);
      if (!key || at > limit || attributes[key] !== undefined) return 0;
      if ((attributes[key] = this.value(text, end + 2, at++)) === undefined) return 0;
    }
    const isEmpty = text.charCodeAt(at) === SLASH;
    if (isEmpty) at++;
    if (this.nextTab < start) this.nextTab = find(text, '\t', start);
    if (!name || text.charCodeAt(at) !== CLOSE || this.nextBreak < at || this.nextTab < at)
      return 0;
    const depth = this.open.length + 2;
    checkDepth(depth, this.line);
    this.handler.open(name, attributes, depth, this.line);
    if (isEmpty) this.handler.close(depth);
    else this.open.push(name);
    return at + 1;
  }

  private name(text: string, from: number, to: number): string | undefined {
    const slot = (text.charCodeAt(from) * 601 + text.charCodeAt(to - 1) * 23 + to - from) & 4095;
    const name = text.slice(from, to);
    const known = this.names[slot];
    if (name === known) return known;
    return NAME.test(name) ? (this.names[slot] = name) : undefined;
  }

  private value(text: string, from: number, to: number): string | undefined {
    const raw = text.slice(from, to);
    if (this.nextEntity >= to) return raw;
    this.nextEntity = find(text, '&', to);
    const value = raw.replace(ENTITY, (_match, entity?: string) => characterFor(entity));
    return UNUSUAL.test(value) ? undefined : value;
  }
}

function find(text: string, character: string, from: number): number {
  const at = text.indexOf(character, from);
  return at < 0 ? text.length : at;
}

function nameEnd(text: string, from: number, limit: number): number {
  let at = from;
  for (; at < limit; at++) {
    const code = text.charCodeAt(at);
    if (code <= CLOSE && (code === EQUALS || code === SPACE || code === CLOSE || code === SLASH))
      break;
  }
  return at;
}

/** A NUL, which is never plain, for anything that XML does not allow. */
function characterFor(entity = '#0'): string {
  if (!entity.startsWith('#')) return NAMED[entity] ?? '\0';
  const code = Number(entity.replace('#', '0'));
  return code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff) ? '\0' : String.fromCodePoint(code);
}
