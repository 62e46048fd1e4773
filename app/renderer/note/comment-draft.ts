import { parseTagText } from '../../shared/bulk/tag-text';
import { toTags, type Tags } from '../../shared/notes/tags';
import { cleanText, textFault } from '../../shared/notes/text';
import type { Drafts } from '../workspace/drafts';

export const COMMENT_DRAFT = 'comment';
export const COMMENT_TAGS_DRAFT = 'comment tags';

/** Returns the fault as text. A comment has one value for a key, so `*` is only a star. */
export function parseCommentTags(text: string): Tags | string {
  const lines = parseTagText(text);
  return typeof lines === 'string'
    ? lines
    : toTags(lines.map(([key, value]) => [key, value ?? '*']));
}

/** What is typed in a note's comment box, or why it cannot be sent. */
export function typedComment(drafts: Drafts, note: string): { text: string; tags: Tags } | string {
  const text = cleanText(drafts.get(note, COMMENT_DRAFT)?.text.trim() ?? '');
  const fault = textFault(text);
  if (fault) return `The comment ${fault}. Shorten it, or split it in two.`;
  const tags = parseCommentTags(drafts.get(note, COMMENT_TAGS_DRAFT)?.text ?? '');
  return typeof tags === 'string' ? `Mend the comment’s tags first. ${tags}` : { text, tags };
}
