import { fromPublicText, TAGS_HEADING } from '../../shared/osm/public-text';
import { parseSource } from '../../shared/osm/site';
import type { Draft, DraftEvent } from './draft';
import { normalWord } from './thread';

const hasHeading = ({ text }: DraftEvent): boolean => text.includes(TAGS_HEADING);

/**
 * Reads back the tags that Cairn publishes as lines of text. A comment keeps its own, and the note
 * gains those whose keys it lacks. In Cairn's own exports such lines are only text.
 */
export function withTagLinesRead(draft: Draft): Draft {
  if (!draft.events.some(hasHeading)) return draft;
  if (!draft.isUnsent && (draft.id !== undefined || !parseSource(draft.source))) return draft;
  const tags = new Map<string, string>();
  const events = draft.events.map((event): DraftEvent => {
    const { text, tags: lines } = fromPublicText(event.text);
    for (const [key, value] of lines) if (!tags.has(key)) tags.set(key, value);
    const isOpening = normalWord(event.action) === 'opened';
    return { ...event, text, tags: isOpening ? event.tags : [...(event.tags ?? []), ...lines] };
  });
  for (const [key] of draft.tags) tags.delete(key);
  return { ...draft, tags: [...draft.tags, ...tags], events };
}
