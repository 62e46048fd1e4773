import { formatTagText, parseTagText } from '../bulk/tag-text';
import { NO_TAGS, toTags, type Tag, type Tags } from '../notes/tags';
import { formatCount, textFault } from '../notes/text';
import type { PublicAction } from './marks';

/** In code points. */
export const MAX_PUBLIC_LENGTH = 2000;

/** The site has no tags, so they go as lines under this one. Prose with a `=` lacks it. */
export const TAGS_HEADING = 'Tags (via Cairn):';

export interface Message {
  readonly text: string;
  readonly tags?: readonly Tag[];
}

/** Windows-1252's characters for U+0080 to U+009F. It has none for five of them. */
const LOOKALIKES = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ';

/** The site's XML takes these control characters for mislabelled Windows-1252, and mends them. */
export const asInSiteXml = (text: string): string =>
  text.replace(/[\x80-\x9F]/g, (control) => LOOKALIKES.charAt(control.charCodeAt(0) - 0x80));

/** It reads the same in every format of the site's, so that it is known when it comes back. */
export function toPublicText({ text, tags = NO_TAGS }: Message): string {
  const lines = tags.length > 0 ? `${TAGS_HEADING}\n${formatTagText(tags)}` : '';
  return asInSiteXml([text.replace(/\r\n?/g, '\n').trim(), lines].filter(Boolean).join('\n\n'));
}

/** Takes only lines that `toPublicText` could have written, so that nobody's words are lost. */
export function fromPublicText(whole: string): { text: string; tags: Tags } {
  const plain = { text: whole, tags: NO_TAGS };
  if (!whole.includes(TAGS_HEADING)) return plain;
  const lines = whole.split(/\r?\n/);
  const heading = lines.lastIndexOf(TAGS_HEADING);
  const block = lines
    .slice(heading + 1)
    .join('\n')
    .trimEnd();
  const parsed = heading < 0 ? '' : parseTagText(block);
  if (typeof parsed === 'string' || formatTagText(parsed) !== block) return plain;
  const tags = parsed.filter((line): line is Tag => line[1] !== null);
  if (tags.length === 0 || tags.length < parsed.length) return plain;
  return { text: lines.slice(0, heading).join('\n').trimEnd(), tags: toTags(tags) };
}

export const lengthOf = (text: string): number => Array.from(text).length;

/** Why the site would refuse the text, as a sentence; null if it would not. */
export function publicTextFault(action: PublicAction, text: string): string | null {
  if (text === '' && (action === 'opened' || action === 'commented'))
    return 'It has no text. Write some, or add tags.';
  const excess = lengthOf(text) - MAX_PUBLIC_LENGTH;
  if (excess > 0)
    return `It is ${formatCount(excess)} over the site’s limit of ${formatCount(MAX_PUBLIC_LENGTH)} characters. Shorten it, or leave out tags.`;
  const fault = textFault(text);
  return fault && `It ${fault}.`;
}

/**
 * Tells whether two messages say the same, without keeping their words: FNV-1a in 64 bits. Tags
 * count only where there are no words, since two teammates may choose different ones.
 */
export function digestOf({ text, tags = NO_TAGS }: Message): string {
  let hash = 0xcbf29ce484222325n;
  const words = text.replace(/\s+/g, ' ').trim() || formatTagText(tags);
  for (const byte of new TextEncoder().encode(words))
    hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  return hash.toString(36);
}
