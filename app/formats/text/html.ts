import { Parser, type Handler } from 'htmlparser2';
import type { Link } from '../records/draft';
import { xmlText } from './xml';

/** The parser slows down with each element that is left open. */
const MAX_OPEN = 1000;

const ENTITY = /&(amp|lt|gt|quot|nbsp|#\d+|[a-z](uml|acute|grave)|szlig);/i;
const COMMON =
  /^(a|b|i|u|p|br|hr|em|div|span|font|img|table|t[dhr]|[ou]l|li|h[1-6]|strong|html|body|center|pre|script|style)$/;
/** These are seldom closed, or never. */
const OPEN_ENDED = /^(br|hr|p|li|d[dt]|t[dhr]|tbody|wbr|col|html|head|body)$/;
const ATTRIBUTES = /^\s+(?:(?:border|nowrap|noshade|controls|download)\s+)?[\w:-]+\s*=\s*\S/i;
const TAG = /<(\/?)([a-z][\w:-]*)(\s[^<>]*|\/)?(>|(?=<))|<(?!!--|!doctype|!\[|\?xml)/gi;
const BLOCK = /^(p|div|hr|table|tr|[oud]l|li|d[dt]|h[1-6]|blockquote|pre|center)$/;
const UNSEEN = /^(script|style|title)$/;

type HtmlHandler = Pick<Handler, 'onopentag' | 'ontext' | 'onclosetag'>;

/** False if it gave up on HTML that nests absurdly deep. */
export function parseHtml(html: string, handler: HtmlHandler): boolean {
  let depth = 0;
  const parser: Parser = new Parser({
    ontext: handler.ontext,
    onopentag(...tag): void {
      if (++depth > MAX_OPEN) parser.pause();
      handler.onopentag(...tag);
    },
    onclosetag(...tag): void {
      depth--;
      handler.onclosetag(...tag);
    },
  });
  parser.end(html);
  return depth <= MAX_OPEN;
}

/**
 * Escapes each `<` that starts no markup, as in `gap <a metre, post >2 m` or `<ann@example.org>`.
 * Undefined if the whole is plain text.
 */
function asHtml(text: string): string | undefined {
  let isHtml = ENTITY.test(text);
  if (!text.includes('<')) return isHtml ? text : undefined;
  const closed = new Set(text.toLowerCase().match(/(?<=<\/)[a-z][\w:-]*(?=\s*>)/g));
  const html = text.replace(TAG, (whole, _slash, given?: string, rest?: string, end?: string) => {
    const [name, isBare] = [given?.toLowerCase() ?? '', /^\s*(noshade|nowrap)?$/i.test(rest ?? '')];
    const hasAttributes = ATTRIBUTES.test(rest ?? '') || (closed.has(name) && rest?.includes('="'));
    const isShort = end && (rest?.endsWith('/') || (isBare && OPEN_ENDED.test(name)));
    // Where a tag is closed somewhere, words after its name may still be prose.
    const isPaired = end && closed.has(name) && !/\S\s+\S/.test(rest ?? '');
    const isMarkup = hasAttributes || isShort || isPaired;
    if (isMarkup && COMMON.test(name)) isHtml = true;
    return isMarkup || (end && isBare && COMMON.test(name)) ? whole : `&lt;${whole.slice(1)}`;
  });
  return isHtml ? html : undefined;
}

/** What a browser would show, then the addresses of links and pictures. Plain text is only trimmed. */
export function htmlToText(given: string): string {
  const html = asHtml(given);
  if (html === undefined) return given.trim();
  const parts: string[] = [];
  const addresses = new Set<string>();
  let isUnseen = false;
  let hasText = false;
  const endLine = (): void => {
    parts.push('\n');
    hasText = false;
  };
  const isRead = parseHtml(html, {
    onopentag(name, { href, src }): void {
      const address = name === 'a' ? href : name === 'img' ? src : undefined;
      if (address && !/^(#|data:|javascript:)/i.test(address)) addresses.add(address);
      if (name === 'br' || (hasText && BLOCK.test(name))) endLine();
      else if (hasText && /^t[dh]$/.test(name)) parts.push(' | ');
      isUnseen = UNSEEN.test(name);
    },
    ontext(text): void {
      if (isUnseen) return;
      parts.push(text.replace(/\s+/g, ' '));
      hasText ||= /\S/.test(text);
    },
    onclosetag(name): void {
      isUnseen = false;
      if (hasText && BLOCK.test(name)) endLine();
    },
  });
  if (!isRead) return given.trim();
  const text = parts
    .join('')
    .replace(/ +/g, ' ')
    .replace(/ ?\n ?/g, '\n')
    .replace(/\n{3,}/g, '\n\n');
  const words = new Set(text.split(/\s/));
  return [text.trim(), ...[...addresses].filter((address) => !words.has(address))]
    .join('\n')
    .trim();
}

export function linksInHtml(html: string): Link[] {
  const links: Link[] = [];
  if (!/<(a|img)\s/i.test(html)) return links;
  parseHtml(html, {
    onopentag(name, { href, src }): void {
      if (name === 'img' && src) links.push({ address: src.trim(), kind: 'picture' });
      if (name === 'a' && href) links.push({ address: href.trim(), kind: 'link' });
    },
    ontext: () => undefined,
    onclosetag: () => undefined,
  });
  return links;
}

export const linesToHtml = (text: string): string => xmlText(text).replaceAll('\n', '<br/>');

/** The exact reverse of `linesToHtml`. */
export function htmlToLines(html: string): string {
  let text = '';
  const isRead = parseHtml(html, {
    onopentag: (name) => (text += name === 'br' ? '\n' : ''),
    ontext: (part) => (text += part),
    onclosetag: () => undefined,
  });
  return isRead ? text : html;
}
