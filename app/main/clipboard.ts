import { parseTagText } from '../shared/bulk/tag-text';
import { parseInvite } from '../shared/sync/invite';
import { PlainError } from './failure';

/** Lets the clipboard's text through to the page only if it is tags. An invite reads as one, but holds a token. */
export function checkTagText(text: string): string {
  const lines = parseInvite(text) ? 'It holds an invite.' : parseTagText(text);
  if (typeof lines !== 'string' && lines.length > 0) return text;
  throw new PlainError(
    `The clipboard holds no tags. ${typeof lines === 'string' ? lines : 'It is empty.'} Copy lines of key=value first.`,
  );
}
