import type { Tag } from '../../shared/notes/tags';
import type { Reader } from '../format';
import { checkExportVersion, parseDecimal, type Draft, type DraftEvent } from '../records/draft';
import { osmSource } from '../records/ids';
import type { Intake } from '../records/intake';
import { normalWord } from '../records/thread';
import { parseXml, rootElement, type Attributes, type XmlHandler } from '../text/xml';

interface Element {
  readonly attributes: Attributes;
  readonly tags: Tag[];
}

interface CommentElement extends Element {
  text: string;
}

interface NoteElement extends Element {
  readonly line: number;
  readonly comments: CommentElement[];
}

/** The planet dump's format, which JOSM also saves. */
export const osnReader: Reader = {
  name: 'OSM notes (.osn)',
  extensions: ['osn'],
  recognises: ({ head }) => rootElement(head) === 'osm-notes',
  read: (source, intake) => parseXml(source.text(), osnHandler(intake)),
};

function osnHandler(intake: Intake): XmlHandler {
  let note: NoteElement | undefined;
  let comment: CommentElement | undefined;
  return {
    open(name, attributes, depth, line): void {
      if (depth === 1) checkExportVersion(attributes.cairn_format);
      else if (depth === 2 && name === 'note') note = { attributes, line, tags: [], comments: [] };
      else if (note && depth === 3 && name === 'comment')
        note.comments.push((comment = { attributes, tags: [], text: '' }));
      else if (note && name === 'tag')
        (comment ?? note).tags.push([attributes.k ?? '', attributes.v ?? '']);
      else if (comment) intake.repair(`line ${line}`, `The markup <${name}> was left out.`);
      else if (depth === (note ? 3 : 2))
        intake.skip(`line ${line}`, `The element <${name}> is no part of this format.`);
    },
    text(text): void {
      if (comment) comment.text += text;
    },
    close(depth): void {
      if (depth === 3) comment = undefined;
      if (depth !== 2 || !note) return;
      intake.add(toDraft(note));
      note = undefined;
    },
    repair: (where, reason) => intake.repair(where, reason),
  };
}

function toDraft(note: NoteElement): Draft {
  const { attributes } = note;
  return {
    where: `line ${note.line}`,
    id: attributes.cairn_id,
    source: attributes.cairn_source ?? osmSource(attributes.id),
    lat: parseDecimal(attributes.lat),
    lon: parseDecimal(attributes.lon),
    status: statedStatus(note),
    createdAt: timeOf(attributes, 'created_at'),
    closedAt: timeOf(attributes, 'closed_at'),
    tags: note.tags,
    isUnsent: note.comments.at(-1)?.attributes.is_new === 'true',
    events: note.comments.map(toEvent),
  };
}

/** Undefined where the thread knows better than `closed_at`. */
function statedStatus({ attributes, comments }: NoteElement): string | undefined {
  const last = comments.findLast(
    (comment) => normalWord(comment.attributes.action) !== 'commented',
  );
  const action = normalWord(last?.attributes.action);
  // JOSM leaves `closed_at` on a note that was reopened and not yet uploaded.
  const unsent = last?.attributes.is_new === 'true' && action !== 'opened';
  if (unsent || action === 'hidden') return undefined;
  return attributes.closed_at ? 'closed' : 'open';
}

const toEvent = ({ attributes, tags, text }: CommentElement): DraftEvent => ({
  action: attributes.action,
  text,
  name: attributes.user,
  uid: attributes.uid,
  at: timeOf(attributes, 'timestamp'),
  tags,
  key: attributes.cairn_key,
});

const timeOf = (attributes: Attributes, name: string): string | undefined =>
  attributes.cairn_undated?.split(' ').includes(name) ? undefined : attributes[name];
