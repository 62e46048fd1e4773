import { parseDecimal, type Draft, type DraftEvent } from '../records/draft';
import { deriveId, osmSource } from '../records/ids';
import type { Intake } from '../records/intake';
import { childrenOf, type XmlElement } from '../text/elements';

const ACTIONS = new Map([
  ['modify', 'commented'],
  ['delete', 'closed'],
  ['reopen', 'reopened'],
]);

/** OsmAnd's unsent notes. The section tells what was done, so one note may be in several. */
export class OfflineNotes {
  private readonly drafts = new Map<string, Draft & { events: DraftEvent[] }>();

  constructor(private readonly intake: Intake) {}

  add(note: XmlElement, section = ''): void {
    const { id = '', lat = '', lon = '' } = note.attributes;
    const source = osmSource(id);
    const known = source ?? `${id} ${lat} ${lon}`;
    const draft = this.drafts.get(known) ?? {
      where: `line ${note.line}`,
      source,
      lat: parseDecimal(lat),
      lon: parseDecimal(lon),
      tags: [],
      events: [],
    };
    this.drafts.set(known, draft);
    for (const { attributes, text: content } of childrenOf(note, 'comment')) {
      const { text = content, timestamp: at, user: name, uid } = attributes;
      const usual = draft.events.length === 0 ? 'opened' : 'commented';
      const action = attributes.action ?? ACTIONS.get(section) ?? usual;
      // With no time to know an event by, its words have to do.
      const key = at ? undefined : `${action}.${deriveId(text).slice(0, 8)}`;
      draft.events.push({ action, text, at, name, uid, key });
    }
  }

  finish(): void {
    for (const draft of this.drafts.values()) this.intake.add(draft);
  }
}
